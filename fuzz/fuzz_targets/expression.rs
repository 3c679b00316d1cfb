#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| minchain_fuzz::check_expression(text));
