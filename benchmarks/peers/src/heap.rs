//! C's allocation functions on Rust's allocator, so that the heap of a peer in C is counted like the others.
//!
//! The size of a block stands before it.

use std::alloc::{self, Layout};
use std::ffi::c_void;

const HEADER: usize = 16;

fn layout(size: usize) -> Layout {
    Layout::from_size_align(HEADER + size, HEADER).unwrap()
}

/// # Safety
/// `block` is null, or has the layout of `size`.
unsafe fn stamp(block: *mut u8, size: usize) -> *mut c_void {
    assert!(!block.is_null(), "out of memory");
    unsafe {
        block.cast::<usize>().write(size);
        block.add(HEADER).cast()
    }
}

/// # Safety
/// `data` comes from `stamp`.
unsafe fn block_of(data: *mut c_void) -> (*mut u8, Layout) {
    unsafe {
        let block = data.cast::<u8>().sub(HEADER);
        (block, layout(block.cast::<usize>().read()))
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn counted_malloc(size: usize) -> *mut c_void {
    unsafe { stamp(alloc::alloc(layout(size)), size) }
}

pub unsafe extern "C" fn counted_calloc(count: usize, size: usize) -> *mut c_void {
    unsafe { stamp(alloc::alloc_zeroed(layout(count * size)), count * size) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn counted_realloc(data: *mut c_void, size: usize) -> *mut c_void {
    unsafe {
        if data.is_null() {
            return counted_malloc(size);
        }
        let (block, layout) = block_of(data);
        stamp(alloc::realloc(block, layout, HEADER + size), size)
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn counted_free(data: *mut c_void) {
    if !data.is_null() {
        unsafe {
            let (block, layout) = block_of(data);
            alloc::dealloc(block, layout);
        }
    }
}
