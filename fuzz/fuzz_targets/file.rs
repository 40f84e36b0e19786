#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| hcc2d_tests::fuzzing::file(input));
