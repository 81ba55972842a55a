//! Files as other programs save them.
#![cfg_attr(not(feature = "spreadsheets"), allow(dead_code))]

pub mod dress;

use std::io::{Cursor, Write};

use ls_read::{ReadError, ReadOptions, Reader, Record};

pub fn records(bytes: &[u8], options: &ReadOptions) -> Vec<Result<Record, ReadError>> {
    Reader::new(bytes, options).collect()
}

/// The seeds of the property tests. `SEEDS=100 cargo test` tries more, and `SEEDS=101-200` others.
pub fn seeds() -> std::ops::RangeInclusive<u64> {
    let seeds = std::env::var("SEEDS").unwrap_or("3".into());
    let (first, last) = seeds.split_once('-').unwrap_or(("1", &seeds));
    first.parse().unwrap()..=last.parse().unwrap()
}

/// The squares, or the faults, apart by spaces.
pub fn outcome(bytes: &[u8], options: &ReadOptions) -> String {
    let show = |record: Result<Record, ReadError>| {
        record.map_or_else(|error| error.to_string(), |record| record.grid.square().to_string())
    };
    Vec::from_iter(records(bytes, options).into_iter().map(show)).join(" ")
}

/// Each text must give these squares, or one fault that starts so.
pub fn expect(cases: &[(&str, &str)]) {
    let mut wrong = Vec::new();
    for (text, expected) in cases {
        let options = ReadOptions::default();
        let found = outcome(text.as_bytes(), &options);
        let is_fault = matches!(records(text.as_bytes(), &options)[..], [Err(_)]);
        if found != *expected && !(is_fault && found.starts_with(expected)) {
            wrong.push(format!("{text:?}: {found}, not {expected}"));
        }
    }
    report(&wrong);
}

/// Fails if anything is wrong, and shows the first cases.
pub fn report(wrong: &[String]) {
    assert!(
        wrong.is_empty(),
        "{} wrong:\n{}",
        wrong.len(),
        wrong[..wrong.len().min(40)].join("\n")
    );
}

pub fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// An `.ods` file with this XML for its styles and its tables.
pub fn ods_of(styles: &str, tables: &str) -> Vec<u8> {
    let content = format!(
        "<office:document-content><office:automatic-styles>{styles}</office:automatic-styles>\
         <office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>\
         </office:document-content>"
    );
    zipped(&[("content.xml", &content)])
}

pub fn ods(rows: &[Vec<String>]) -> Vec<u8> {
    let mut table = String::from("<table:table table:name=\"S\">");
    for row in rows {
        table += "<table:table-row>";
        for cell in row {
            table += &format!("<table:table-cell><text:p>{cell}</text:p></table:table-cell>");
        }
        table += "</table:table-row>";
    }
    ods_of("", &(table + "</table:table>"))
}

/// An `.xlsx` file with this XML for the rows of a visible sheet, and of a hidden one. Style 1 is
/// that of a date.
pub fn xlsx_of(visible: &str, hidden: &str) -> Vec<u8> {
    xlsx_with(visible, hidden, "")
}

/// The same, with more XML for the workbook.
pub fn xlsx_with(visible: &str, hidden: &str, more: &str) -> Vec<u8> {
    let sheet = |rows| format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
    let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |id, kind, target| {
        format!("<Relationship Id=\"{id}\" Type=\"{kinds}/{kind}\" Target=\"{target}\"/>")
    };
    let links = |links: String| format!("<Relationships>{links}</Relationships>");
    let sheets =
        link("a", "worksheet", "worksheets/a.xml") + &link("b", "worksheet", "worksheets/b.xml");
    let workbook = format!(
        "<workbook xmlns:r=\"{kinds}\"><sheets><sheet name=\"S\" sheetId=\"1\" r:id=\"a\"/>\
         <sheet name=\"H\" sheetId=\"2\" state=\"hidden\" r:id=\"b\"/></sheets>{more}</workbook>"
    );
    let styles =
        "<styleSheet><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"14\"/></cellXfs></styleSheet>";
    zipped(&[
        ("_rels/.rels", &links(link("w", "officeDocument", "xl/workbook.xml"))),
        ("xl/workbook.xml", &workbook),
        ("xl/_rels/workbook.xml.rels", &links(sheets)),
        ("xl/styles.xml", styles),
        ("xl/worksheets/a.xml", &sheet(visible)),
        ("xl/worksheets/b.xml", &sheet(hidden)),
    ])
}

pub fn xlsx(rows: &[Vec<String>]) -> Vec<u8> {
    let mut xml = String::new();
    for row in rows {
        xml += "<row>";
        for cell in row {
            xml += &match cell.parse::<u32>() {
                Ok(number) => format!("<c><v>{number}</v></c>"),
                Err(_) => format!("<c t=\"inlineStr\"><is><t>{cell}</t></is></c>"),
            };
        }
        xml += "</row>";
    }
    xlsx_of(&xml, "")
}
