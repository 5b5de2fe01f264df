//! Measures jobs side by side: the processor time of this thread, and the peak of the heap.

use cpu_time::ThreadTime;
use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// The jobs take turns, so that a change in the load of the machine meets them all.
const ROUNDS: usize = 5;

/// Does some work, drops what it has made, and says whether the result was the expected one.
pub type Job<'a> = &'a dyn Fn() -> bool;

/// What a job takes.
#[derive(Clone, Copy, Debug)]
pub struct Cost {
    /// In its quickest round.
    pub seconds: f64,
    /// The most that it had allocated at one time.
    pub bytes: usize,
}

/// The cost of each job.
pub fn measure(jobs: &[Job<'_>]) -> Vec<Cost> {
    let mut costs = vec![Cost { seconds: f64::INFINITY, bytes: 0 }; jobs.len()];
    for _ in 0..ROUNDS {
        for (index, (job, cost)) in jobs.iter().zip(&mut costs).enumerate() {
            #[cfg(all(target_os = "linux", target_env = "gnu"))]
            return_pages();
            HEAP.reset_peak_usage();
            let (held, start) = (HEAP.current_usage(), ThreadTime::now());
            assert!(std::hint::black_box(job)(), "job {index} gave a wrong result");
            cost.seconds = cost.seconds.min(start.elapsed().as_secs_f64());
            cost.bytes = HEAP.peak_usage() - held;
        }
    }
    costs
}

/// glibc keeps small blocks that are freed. So a small job would get its pages for nothing after its first round, and
/// a large one would not. After this, both pay as in a new process.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn return_pages() {
    // SAFETY: it takes a number, and gives back only memory that is free.
    unsafe { libc::malloc_trim(0) };
}

/// A number of bytes, for people.
pub fn size(bytes: usize) -> String {
    match bytes {
        ..1_000 => format!("{bytes} B"),
        1_000..1_000_000 => format!("{:.1} kB", bytes as f64 / 1e3),
        _ => format!("{:.1} MB", bytes as f64 / 1e6),
    }
}

/// What a table says of a bound.
pub fn outcome(holds: bool) -> &'static str {
    if holds { "holds" } else { "MISSED" }
}
