//! Messages for the user, on standard error.

/// Like `eprintln!`, which would panic if standard error were closed or full.
macro_rules! say {
    ($($argument:tt)*) => {{
        use std::io::Write;
        let _ = writeln!(std::io::stderr(), $($argument)*);
    }};
}

pub(crate) use say;
