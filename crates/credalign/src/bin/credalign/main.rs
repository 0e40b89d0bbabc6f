//! The `credalign` command.

mod args;
mod commands;
mod console;
mod destination;
mod signals;

use std::panic::{self, PanicHookInfo};
use std::process::ExitCode;
use std::thread;

use anyhow::Result;
use clap::Parser;
use credalign::ErrorKind;

use crate::commands::{Cli, Status};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Expressions and decision diagrams are walked recursively. Only the pages that are touched cost memory.
const STACK_BYTES: usize = 256 << 20;

fn main() -> ExitCode {
    let cli = Cli::parse();
    panic::set_hook(Box::new(record_panic));
    let status = run(cli).unwrap_or_else(|error| {
        console::error(&format!("{error:#}"));
        match error.downcast_ref::<credalign::Error>().map(credalign::Error::kind) {
            Some(ErrorKind::Finding) => Status::Finding,
            _ => Status::Failed,
        }
    });
    ExitCode::from(status as u8)
}

fn run(cli: Cli) -> Result<Status> {
    rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build_global()?;
    let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn(|| cli.run())?;
    worker.join().unwrap_or_else(|_| {
        let cause = LAST_PANIC.lock().map(|cause| cause.clone()).unwrap_or_default();
        anyhow::bail!(
            "internal error: {cause}\n  this is a bug in credalign; please report it with the command and its files"
        )
    })
}

static LAST_PANIC: std::sync::Mutex<String> = std::sync::Mutex::new(String::new());

/// Keeps the cause without printing it: a reader may still catch the panic and turn it into a better error.
fn record_panic(panic: &PanicHookInfo<'_>) {
    if let Ok(mut cause) = LAST_PANIC.lock() {
        *cause = panic.to_string().replace('\n', " ");
    }
}
