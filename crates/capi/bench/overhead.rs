//! Times fills from C, through the shared library, against the same fills from Rust.
//!
//! `cargo xtask c-bench` builds `loops.c` into a library and passes its path. The two sides take turns on one
//! buffer, and the ratio is the median over the turns, so that a drift in the machine's speed cancels.

use std::ffi::{CStr, c_char, c_int};
use std::hint::black_box;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use lanefill::prelude::*;

const LEN: usize = 4096;
const FILLS: usize = 500;
const TURNS: usize = 201;

type RepeatFill = unsafe extern "C" fn(*const c_char, c_int, *mut f64, usize, usize) -> c_int;

fn main() -> Result<()> {
    let path = std::env::args_os().nth(1).context("run this with `cargo xtask c-bench`")?;
    // SAFETY: the library is built from `loops.c`, which runs nothing on loading.
    let library = unsafe { libloading::Library::new(path)? };
    // SAFETY: `loops.c` defines the function with this signature, and the library outlives every call.
    let repeat_fill = *unsafe { library.get::<RepeatFill>(b"repeat_fill")? };

    println!("ns per f64 in fills of {LEN}, on the {} backend\n", Backend::from_env()?);
    println!("| Law | C call | C | Rust | C / Rust |\n|---|---|---|---|---|");
    compare(repeat_fill, c"uniform", &Uniform::default())?;
    compare(repeat_fill, c"normal", &Normal::default())?;
    compare(repeat_fill, c"exponential", &Exponential::default())
}

fn compare(repeat_fill: RepeatFill, text: &CStr, law: &impl Sample<f64>) -> Result<()> {
    let mut out = vec![0.0; LEN];
    for (direct, call) in [(1, "direct"), (0, "law handle")] {
        let mut turns = Vec::new();
        for turn in 0..TURNS {
            let (mut times, mut last) = ([0.0; 2], [0.0; 2]);
            for side in [turn % 2, 1 - turn % 2] {
                let start = Instant::now();
                if side == 0 {
                    // SAFETY: the text ends in a zero byte, and the buffer has `LEN` values.
                    let failed = unsafe { repeat_fill(text.as_ptr(), direct, out.as_mut_ptr(), LEN, FILLS) };
                    ensure!(failed == 0, "a fill failed in C");
                } else {
                    let mut rng = Generator::new(42);
                    (0..FILLS).try_for_each(|_| rng.try_fill(law, black_box(&mut out[..])))?;
                }
                times[side] = start.elapsed().as_secs_f64() * 1e9 / (LEN * FILLS) as f64;
                last[side] = std::mem::take(&mut out[LEN - 1]);
            }
            ensure!(last[0] == last[1], "C and Rust drew different values");
            turns.push([times[0], times[1], times[0] / times[1]]);
        }
        let [c, rust, ratio] = [0, 1, 2].map(|column| {
            turns.sort_by(|a, b| a[column].total_cmp(&b[column]));
            turns[TURNS / 2][column]
        });
        println!("| {} | {call} | {c:.3} | {rust:.3} | {ratio:.3} |", text.to_str()?);
    }
    Ok(())
}
