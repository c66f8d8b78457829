//! Asks Linux which pages a mapping lies on. Elsewhere the files are missing, and the answer is no.

use std::fs::read_to_string;

pub(crate) fn is_file_on_small_pages(bytes: &[u8]) -> bool {
    let has_huge_pages = read_to_string("/sys/kernel/mm/transparent_hugepage/enabled")
        .is_ok_and(|modes| !modes.contains("[never]"));
    let maps = read_to_string("/proc/self/smaps").unwrap_or_default();
    has_huge_pages
        && huge_bytes(&maps, bytes.as_ptr().addr()).is_some_and(|huge| huge < bytes.len() / 4)
}

/// The bytes on huge pages of the file mapping that starts at this address.
fn huge_bytes(maps: &str, address: usize) -> Option<usize> {
    let start = format!("{address:08x}-");
    let mut lines = maps.lines().skip_while(|line| !line.starts_with(&start));
    let is_shared = lines.next()?.split(' ').nth(1)?.ends_with('s');
    let field = lines.find_map(|line| line.strip_prefix("FilePmdMapped:")).filter(|_| is_shared)?;
    Some(1024 * field.trim().strip_suffix(" kB")?.parse::<usize>().ok()?)
}

#[test]
fn only_the_file_mapping_at_the_address_counts() {
    let maps = "00400000-00600000 rw-p 00000000 00:00 0\nFilePmdMapped:      0 kB\n\
                7f0000000000-7f0000800000 r--s 00000000 fe:00 9 /index\nRss: 8192 kB\nFilePmdMapped:   4096 kB\n";
    assert_eq!(huge_bytes(maps, 0x7f00_0000_0000), Some(4 << 20));
    assert_eq!([huge_bytes(maps, 0x40_0000), huge_bytes(maps, 0x50_0000)], [None, None]);
}
