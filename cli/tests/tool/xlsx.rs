//! Writes a workbook from sheets of comma-separated text.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::ZipWriter;

const SCHEMAS: &str = "http://schemas.openxmlformats.org";

/// A number after `@` is a date cell, and one after `+` a duration.
fn cell(column: usize, row: usize, text: &str) -> String {
    let place = format!("{}{}", char::from(b'A' + column as u8), row + 1);
    match (text.split_at_checked(1), text.parse::<f64>()) {
        (None, _) => String::new(),
        (Some(("@", days)), _) => format!(r#"<c r="{place}" s="1"><v>{days}</v></c>"#),
        (Some(("+", days)), _) => format!(r#"<c r="{place}" s="2"><v>{days}</v></c>"#),
        (_, Ok(_)) => format!(r#"<c r="{place}"><v>{text}</v></c>"#),
        _ => format!(r#"<c r="{place}" t="inlineStr"><is><t>{}</t></is></c>"#, text.replace('¸', ",")),
    }
}

/// Each sheet's name and rows. `¸` stands for a comma within a cell.
pub fn parts(sheets: &[(&str, &str)]) -> Vec<(String, String)> {
    let relation = format!("{SCHEMAS}/officeDocument/2006/relationships");
    let (mut parts, mut listed, mut links) = (Vec::new(), String::new(), String::new());
    for (number, (name, text)) in sheets.iter().enumerate() {
        let mut rows = String::new();
        for (row, line) in text.lines().enumerate() {
            let cells: String = line.split(',').enumerate().map(|(column, text)| cell(column, row, text)).collect();
            rows += &format!(r#"<row r="{}">{cells}</row>"#, row + 1);
        }
        let path = format!("worksheets/sheet{number}.xml");
        listed += &format!(r#"<sheet name="{name}" sheetId="{number}" r:id="s{number}"/>"#);
        links += &format!(r#"<Relationship Id="s{number}" Type="{relation}/worksheet" Target="{path}"/>"#);
        parts.push((format!("xl/{path}"), format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")));
    }
    let formats = r#"<xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="46"/>"#;
    parts.extend([
        ("xl/workbook.xml".into(), format!(r#"<workbook xmlns:r="{relation}"><sheets>{listed}</sheets></workbook>"#)),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{links}</Relationships>")),
        ("xl/styles.xml".into(), format!("<styleSheet><cellXfs>{formats}</cellXfs></styleSheet>")),
    ]);
    parts
}

pub fn zipped(parts: &[(String, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (path, content) in parts {
        let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        archive.start_file(path, stored).unwrap();
        archive.write_all(content.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}
