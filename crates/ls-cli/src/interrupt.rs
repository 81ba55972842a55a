//! Ctrl-C during work that has something to print or to save first.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use anyhow::{Result, anyhow};
use ls_core::Budget;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::output::Output;
use crate::printer::lock;

struct Flags {
    /// While this is set, a signal ends the program as usual.
    is_fatal: Arc<AtomicBool>,
    is_raised: Arc<AtomicBool>,
    signal: Arc<AtomicUsize>,
}

static FLAGS: OnceLock<std::io::Result<Flags>> = OnceLock::new();
/// The number of searches that a signal would end.
static SEARCHES: Mutex<usize> = Mutex::new(0);

fn catch_signals() -> std::io::Result<Flags> {
    let is_fatal = Arc::new(true.into());
    let flags = Flags { is_fatal, is_raised: Arc::default(), signal: Arc::default() };
    for signal in [SIGINT, SIGTERM] {
        flag::register_conditional_default(signal, Arc::clone(&flags.is_fatal))?;
        flag::register_usize(signal, Arc::clone(&flags.signal), signal as usize)?;
        flag::register(signal, Arc::clone(&flags.is_raised))?;
    }
    Ok(flags)
}

/// For as long as this lives, a signal ends the search and not the program.
pub struct Interruptible(&'static Flags);

impl Interruptible {
    pub fn begin() -> Result<Self> {
        let flags = FLAGS.get_or_init(catch_signals).as_ref();
        let flags = flags.map_err(|error| anyhow!("signals cannot be caught: {error}"))?;
        let mut searches = lock(&SEARCHES);
        *searches += 1;
        flags.is_fatal.store(false, Ordering::Relaxed);
        Ok(Self(flags))
    }

    /// The same limits, and a stop at a signal.
    pub fn budget(&self, budget: Budget) -> Budget {
        budget.with_interrupt(Arc::clone(&self.0.is_raised))
    }
}

impl Drop for Interruptible {
    fn drop(&mut self) {
        let mut searches = lock(&SEARCHES);
        *searches -= 1;
        self.0.is_fatal.store(*searches == 0, Ordering::Relaxed);
    }
}

/// Once the answer of an interrupted search is printed, the program ends by the same signal. No
/// exit status would do: a shell leaves its loop only for a command that the signal has ended.
pub fn end_if_raised(output: &mut Output) {
    let Some(Ok(flags)) = FLAGS.get() else { return };
    if flags.is_raised.load(Ordering::Relaxed) {
        let _ = output.in_order(|printer| {
            let _ = printer.flush();
            let signal = flags.signal.load(Ordering::Relaxed) as i32;
            let _ = signal_hook::low_level::emulate_default_handler(signal);
            Ok(())
        });
    }
}
