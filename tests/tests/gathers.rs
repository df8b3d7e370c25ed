//! Both ways of looking up a table give the known answers, whichever this processor prefers. The switch is
//! global, so this test has a process of its own.

#![cfg(target_arch = "x86_64")]

use lanefill::Backend;
use lanefill_core_simd::backend::set_gathers;
use lanefill_tests::answers::{PATH, lines};

#[test]
fn gathers_and_loads_give_the_known_answers() {
    let file = std::fs::read_to_string(PATH).unwrap();
    for backend in
        lanefill_tests::backends().into_iter().filter(|b| matches!(b, Backend::Avx2 | Backend::Avx512))
    {
        for fast in [false, true] {
            set_gathers(fast);
            lines(backend)
                .iter()
                .for_each(|line| assert!(file.contains(line), "{backend}, gathers {fast}: {line}"));
        }
    }
}
