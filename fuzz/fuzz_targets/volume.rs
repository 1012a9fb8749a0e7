#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    twoscale_fuzz::volume_is_read_or_refused(bytes);
});
