//! bison with flex.

use std::ffi::c_int;
use std::sync::Mutex;

unsafe extern "C" {
    fn bison_recognises(text: *const u8, length: usize) -> c_int;
}

pub fn recognises(text: &str) -> bool {
    static GLOBALS: Mutex<()> = Mutex::new(());
    let _alone = GLOBALS.lock();
    // SAFETY: it only reads these bytes, and the lock guards its global variables.
    unsafe { bison_recognises(text.as_ptr(), text.len()) != 0 }
}
