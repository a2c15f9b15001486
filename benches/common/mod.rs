//! Timing by alternation: the two sides take turns, so that drift in the machine hits both.
#![allow(dead_code)]

use std::time::{Duration, Instant};

/// Rounds are shorter than the scheduler's slice, so on a busy machine most are still undisturbed.
const ROUNDS: usize = 401;
const ROUND: Duration = Duration::from_micros(300);

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

/// Nanoseconds a call.
fn round(calls: u32, work: &mut impl FnMut()) -> f64 {
    let start = Instant::now();
    (0..calls).for_each(|_| work());
    start.elapsed().as_secs_f64() * 1e9 / f64::from(calls)
}

/// How many calls fill a round. Finding out is also the warm-up.
fn calls_per_round(work: &mut impl FnMut()) -> u32 {
    work();
    let mut calls = 1;
    while round(calls, work) * f64::from(calls) < ROUND.as_secs_f64() * 1e9 {
        calls *= 2;
    }
    calls
}

/// The median nanoseconds a call.
pub fn time(mut work: impl FnMut()) -> f64 {
    let calls = calls_per_round(&mut work);
    median((0..11).map(|_| round(calls, &mut work)).collect())
}

/// `cargo bench -- WORD` runs the rows whose name holds the word.
pub fn is_selected(name: &str) -> bool {
    std::env::args()
        .skip(1)
        .find(|argument| !argument.starts_with('-'))
        .is_none_or(|word| name.contains(&word))
}

pub fn heading() {
    println!("{:<58}{:>12}{:>12}{:>8}", "", "ours, ns", "theirs, ns", "ratio");
}

/// Prints the medians of pairs of times, and the median of their ratios.
pub fn report(name: &str, pairs: &[(f64, f64)]) {
    let column = |pick: fn(&(f64, f64)) -> f64| median(pairs.iter().map(pick).collect());
    let (ours, theirs, ratio) =
        (column(|pair| pair.0), column(|pair| pair.1), column(|pair| pair.0 / pair.1));
    println!("{name:<58}{ours:>12.0}{theirs:>12.0}{ratio:>8.2}");
}

pub fn compare(name: &str, mut ours: impl FnMut(), mut theirs: impl FnMut()) {
    if is_selected(name) {
        let calls = (calls_per_round(&mut ours), calls_per_round(&mut theirs));
        let pairs: Vec<_> =
            (0..ROUNDS).map(|_| (round(calls.0, &mut ours), round(calls.1, &mut theirs))).collect();
        report(name, &pairs);
    }
}
