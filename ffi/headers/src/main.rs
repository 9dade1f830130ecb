//! Writes the C headers into `include/`.

use std::error::Error;
use std::fs;

fn main() -> Result<(), Box<dyn Error>> {
    for header in cellkeeper_headers::generate()? {
        let path = cellkeeper_headers::project_root().join("include").join(&header.name);
        if fs::read_to_string(&path).ok().as_ref() != Some(&header.text) {
            fs::write(&path, header.text)?;
            println!("wrote include/{}", header.name);
        }
    }
    Ok(())
}
