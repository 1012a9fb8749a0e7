//! Holding back the signals that end the program, so that it leaves no draft of a file behind.

use signal_hook::consts::signal;
use signal_hook::{flag, low_level};
use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

/// A hang-up is not among them: a handler for it would undo `nohup`.
const ENDING: [c_int; 2] = [signal::SIGINT, signal::SIGTERM];
const NO_SIGNAL: usize = 0;

struct Handlers {
    /// While this is set, a signal ends the program as if there were no handler.
    act_at_once: Arc<AtomicBool>,
    received: Arc<AtomicUsize>,
}

/// A handler that cannot be installed is done without: the file itself is safe either way.
static HANDLERS: LazyLock<Handlers> = LazyLock::new(|| {
    let handlers = Handlers { act_at_once: Arc::new(true.into()), received: Arc::new(NO_SIGNAL.into()) };
    for signal in ENDING {
        flag::register_conditional_default(signal, handlers.act_at_once.clone()).ok();
        flag::register_usize(signal, handlers.received.clone(), signal as usize).ok();
    }
    // With a handler, a write beyond the limit on a file's size fails like any other, and does not end the program.
    #[cfg(unix)]
    flag::register(signal::SIGXFSZ, Arc::default()).ok();
    handlers
});

/// While this lives, Ctrl-C and its kin wait. They take effect when it is dropped.
pub struct Postponed(&'static Handlers);

impl Postponed {
    pub fn signals() -> Self {
        HANDLERS.act_at_once.store(false, Ordering::SeqCst);
        Self(&HANDLERS)
    }
}

impl Drop for Postponed {
    fn drop(&mut self) {
        self.0.act_at_once.store(true, Ordering::SeqCst);
        let received = self.0.received.load(Ordering::SeqCst);
        if received != NO_SIGNAL {
            low_level::emulate_default_handler(received as c_int).ok();
        }
    }
}
