//! How much memory a solve may use.

use std::fs;

/// As the user `allowed`, or else half of what the machine has.
pub fn set(allowed: Option<f64>) {
    twoscale::allow_memory(allowed);
    if let Some(bytes) = of_machine() {
        twoscale::spare_memory(bytes / 2.0);
    }
}

/// Linux tells it, and a container may have less. Elsewhere the core's default stands.
fn of_machine() -> Option<f64> {
    let about = fs::read_to_string("/proc/meminfo").ok()?;
    let kibibytes: f64 = about.strip_prefix("MemTotal:")?.split_whitespace().next()?.parse().ok()?;
    let of_container = fs::read_to_string("/sys/fs/cgroup/memory.max").ok().and_then(|text| text.trim().parse().ok());
    Some((1024.0 * kibibytes).min(of_container.unwrap_or(f64::INFINITY)))
}
