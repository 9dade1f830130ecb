//! The committed headers are what the generator writes.

#[test]
fn the_committed_headers_are_current() {
    for header in cellkeeper_headers::generate().unwrap() {
        let path = cellkeeper_headers::project_root().join("include").join(&header.name);
        let committed = std::fs::read_to_string(path).unwrap_or_default();
        assert!(committed == header.text, "include/{} is out of date: run `make headers`", header.name);
    }
}
