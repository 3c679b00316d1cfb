//! minchain in WebAssembly: it turns the page's questions into a [`Request`](minchain::Request), and results into JSON.
//!
//! The page itself is in `page/`, and `page/protocol.ts` describes the same JSON from its side.

mod answer;
mod capacity;
mod catalogue;
mod question;
mod refusal;
mod session;

use minchain::{CancelToken, Limits, Progress};
use wasm_bindgen::prelude::wasm_bindgen;

pub use self::session::Session;

#[wasm_bindgen(js_namespace = minchainHost)]
extern "C" {
    #[wasm_bindgen(js_name = shouldStop)]
    fn should_stop() -> bool;
    fn progress(kind: &str, value: f64);
}

/// The engine of one worker.
#[wasm_bindgen]
#[derive(Default)]
pub struct Engine(Session);

#[wasm_bindgen]
impl Engine {
    /// An engine that has computed nothing yet.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Answers a question in JSON. It asks the worker's `minchainHost` whether to stop.
    pub fn ask(&mut self, question: &str) -> String {
        let limits = Limits::default().with_cancel(CancelToken::asking(should_stop));
        let limits = limits.with_progress(|news| match news {
            Progress::Best(steps) => progress("best", steps as f64),
            Progress::RulingOut(steps) => progress("rulingOut", steps as f64),
            Progress::Units { done, total } => progress("done", done as f64 / total.max(1) as f64),
            _ => {}
        });
        self.0.ask(question, &limits)
    }
}
