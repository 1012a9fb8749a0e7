#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    twoscale_fuzz::formula_is_read_or_refused(text);
});
