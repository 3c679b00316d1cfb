//! `cargo xtask web`: builds the page, and serves it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, anyhow, ensure};
use tiny_http::{Header, Response, Server};

const TARGET: &str = "wasm32-unknown-unknown";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Then serve it on 127.0.0.1, at this port; 0 takes a free one
    #[arg(long, value_name = "PORT")]
    serve: Option<u16>,
    /// The compiler for WebAssembly, if it is not the usual one
    #[arg(long, value_name = "PATH", default_value = "rustc")]
    rustc: PathBuf,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().context("xtask has no parent")?;
    let target = env::var_os("CARGO_TARGET_DIR").map_or(root.join("target"), PathBuf::from);
    let target = std::path::absolute(target)?;
    let (page, out, built) =
        (root.join("crates/web/page"), target.join("web"), target.join("wasm"));
    check_tools(&args.rustc)?;

    let cargo = |words: &str| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.current_dir(root).args(words.split(' '));
        cargo
    };
    // A folder of its own, since another compiler would have the native build start over.
    let mut module =
        cargo(&format!("build --package minchain-web --profile web --target {TARGET}"));
    succeed(module.arg("--target-dir").arg(&built).env("RUSTC", &args.rustc))?;
    if out.exists() {
        fs::remove_dir_all(&out)?;
    }
    let module = built.join(TARGET).join("web/minchain_web.wasm");
    succeed(cargo("run --package minchain-web-glue --").arg(module).arg(&out))?;

    if !page.join("node_modules/typescript").exists() {
        succeed(Command::new("npm").current_dir(&page).arg("ci"))?;
    }
    succeed(Command::new("npx").current_dir(&page).args(["tsc", "--outDir"]).arg(&out))?;
    for file in fs::read_dir(page.join("static"))? {
        let file = file?;
        fs::copy(file.path(), out.join(file.file_name()))?;
    }
    println!("The page is in {}.", out.display());
    args.serve.map_or(Ok(()), |port| serve(&out, port))
}

fn check_tools(rustc: &Path) -> Result<()> {
    let asked = Command::new(rustc).args(["--print", "target-libdir", "--target", TARGET]).output();
    let folder = asked.with_context(|| format!("cannot run {}", rustc.display()))?.stdout;
    ensure!(
        Path::new(String::from_utf8_lossy(&folder).trim()).is_dir(),
        "Rust's library for WebAssembly is missing. Run `rustup target add {TARGET}`; or install \
         `rust` and `rust-std-{TARGET}` from conda-forge, and pass their `rustc` as --rustc"
    );
    let has_npm = Command::new("npm").arg("--version").output().is_ok();
    ensure!(has_npm, "npm is missing, which fetches TypeScript. Install Node.js 20 or later");
    Ok(())
}

fn succeed(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}

fn serve(folder: &Path, port: u16) -> Result<()> {
    let server = Server::http(("127.0.0.1", port));
    let server = server.map_err(|error| anyhow!("cannot serve on port {port}: {error}"))?;
    println!("Serving it at http://{}/", server.server_addr());
    for request in server.incoming_requests() {
        let path = request.url().split('?').next().unwrap_or_default();
        let name = if path == "/" { "index.html" } else { path.trim_start_matches('/') };
        // Only a file that the folder lists is sent, whatever the path says.
        let file = fs::read_dir(folder)?.flatten().find(|file| file.file_name() == name);
        let kind = match name.rsplit('.').next() {
            Some("html") => "text/html",
            Some("css") => "text/css",
            Some("js") => "text/javascript",
            Some("wasm") => "application/wasm",
            _ => "text/plain",
        };
        let header = Header::from_bytes("Content-Type", kind).map_err(|()| anyhow!("{kind}"))?;
        let response = match file {
            Some(file) => Response::from_data(fs::read(file.path())?).with_header(header),
            None => Response::from_string("not found").with_status_code(404),
        };
        // A browser that has gone away is no fault of ours.
        request.respond(response).ok();
    }
    Ok(())
}
