//! XLSX and ODS, from their XML.

use std::io::{Cursor, Write};

use zip::write::{SimpleFileOptions, ZipWriter};

use super::*;

pub const XLSX_ROWS: &str = r#"<row r="1"><c r="B1" t="inlineStr"><is><t>Plan</t></is></c></row>
    <row r="3"><c r="B3" t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="s"><v>2</v></c></row>
    <row><c r="B4" t="s"><v>3</v></c><c s="2"><f>0.1+0.2</f><v>0.30000000000000004</v></c>
        <c r="F4" t="str"><v>rush</v></c></row>
    <row><c r="B5"><v>7</v></c><c><v>1.5E-3</v></c><c r="D5"><v>2</v></c></row>"#;

pub const ODS_ROWS: &str = r#"<table:table-row table:number-rows-repeated="2"><table:table-cell/></table:table-row>
    <table:table-row><table:table-cell/><table:table-cell><text:p>job</text:p></table:table-cell>
        <table:table-cell><text:p>p</text:p></table:table-cell><table:table-cell><text:p>w</text:p></table:table-cell></table:table-row>
    <table:table-row><table:table-cell/><table:table-cell><office:annotation><text:p>no</text:p></office:annotation>
        <text:p>a<text:s/><text:span>b</text:span></text:p></table:table-cell>
        <table:table-cell table:number-columns-repeated="2" office:value-type="float" office:value="1.25"><text:p>1,3</text:p></table:table-cell>
        <table:table-cell table:number-columns-repeated="16380"/></table:table-row>
    <table:table-row table:number-rows-repeated="1048572"><table:table-cell table:number-columns-repeated="16384"/></table:table-row>"#;

fn zipped(parts: &[(String, String)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, text) in parts {
        zip.start_file(name, options).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// The sheets are called S1, S2 and so on. Style 1 is a date, and style 3 elapsed time.
pub fn xlsx(sheets: &[&str]) -> Vec<u8> {
    let link = |id: &str, kind, to: &str| {
        format!(r#"<Relationship Id="{id}" Type="x/{kind}" Target="{to}"/>"#)
    };
    let mut links =
        link("a", "sharedStrings", "strings.xml") + &link("b", "styles", "/xl/styles.xml");
    let (mut parts, mut list) = (Vec::new(), String::new());
    for (k, rows) in (1..).zip(sheets) {
        links += &link(&format!("r{k}"), "worksheet", &format!("{k}.xml"));
        list += &format!(r#"<sheet name="S{k}" sheetId="{k}" r:id="r{k}"/>"#);
        parts.push((format!("xl/{k}.xml"), format!("<sheetData>{rows}</sheetData>")));
    }
    let strings = "<sst><si><t>job</t></si><si><t>p</t></si><si><t>w</t></si>\
        <si><r><t>\"R&amp;</t></r><r><t>D\"</t></r><rPh><t>x</t></rPh></si></sst>";
    let styles = r#"<s><numFmt numFmtId="164" formatCode="[Red]0.0 &quot;h&quot;"/>
        <cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="46"/></cellXfs></s>"#;
    parts.extend([
        (
            "xl/workbook.xml".into(),
            format!(r#"<sheets>{list}<calcPr fullCalcOnLoad="1"/></sheets>"#),
        ),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{links}</Relationships>")),
        ("xl/strings.xml".into(), strings.into()),
        ("xl/styles.xml".into(), styles.into()),
    ]);
    zipped(&parts)
}

pub fn ods(rows: &str) -> Vec<u8> {
    let sheet = format!(r#"<table:table table:name="Plan">{rows}</table:table>"#);
    zipped(&[("content.xml".into(), sheet)])
}

#[test]
fn cells_are_read_as_the_spreadsheet_holds_them() {
    let loaded = load("t", xlsx(&[XLSX_ROWS]), "").unwrap();
    assert_eq!(rows(&loaded.instance), r#""""R&D""",0.3,1 / 7,0.0015,2"#);
    assert!(loaded.notes[0].contains("Plan") && loaded.notes[1].contains("no heading"));
    let loaded = load("t", ods(ODS_ROWS), "").unwrap();
    assert_eq!((rows(&loaded.instance), loaded.notes), ("a b,1.25,1.25".into(), vec![]));
}

#[test]
fn each_sheet_with_jobs_is_an_instance() {
    let prose = r#"<row><c t="str"><v>Read me</v></c></row>"#;
    let book = xlsx(&[prose, XLSX_ROWS, "", &XLSX_ROWS.replace(">7<", ">8<")]);
    let options = ReadOptions { pick: Some(2), ..ReadOptions::default() };
    assert_eq!(count("t", &book, &options), 2);
    let Loaded { instance, notes, .. } = read("t", &book, &options).unwrap();
    assert_eq!((instance.name(), instance.label(1).as_str()), ("t-S4", "8"));
    assert!(notes[0].contains("`S1`"));
    assert!(load("t", book, "").unwrap().notes[0].contains("first of 2"));
}

#[test]
fn bad_workbooks_are_refused_with_sheet_row_and_cause() {
    let edited = |from, to| xlsx(&[&XLSX_ROWS.replace(from, to)]);
    let repeated = r#"<table-row number-rows-repeated="9999999"><table-cell><p>1</p></table-cell></table-row>"#;
    let mut claims_much = ods(ODS_ROWS);
    let entry = claims_much.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    claims_much[entry + 27] = 0x7f;
    let cases: [(_, &[&str]); _] = [
        (edited(r#"s="2""#, r#"s="1""#), &["t, sheet `S1`, row 4", "date"]),
        (edited("D5\"><v>2</v>", "D5\"><f>1+1</f>"), &["row 5", "formula"]),
        (edited("<v>3</v>", "<v>9</v>"), &["damaged", "`9`"]),
        (edited("D5", "ZZZZ5"), &["16384 columns"]),
        (edited(r#"r="3""#, r#"r="99999999999""#), &["256 MiB"]),
        (ods(repeated), &["2000000 jobs"]),
        (ods(&"<a>".repeat(64)), &["64 levels"]),
        (claims_much, &["1 GiB"]),
        (ods(""), &["empty"]),
        (zipped(&[("a.csv".into(), "p\n1".into())]), &["ZIP archive", "unpack"]),
    ];
    for (bytes, words) in cases {
        assert_refused(load("t", bytes, ""), words);
    }
}

#[test]
fn a_sheet_of_hours_is_an_instance_only_where_no_sheet_has_the_usual_headings() {
    let rota = r#"<row><c t="str"><v>Name</v></c><c t="str"><v>Hours</v></c></row>
        <row><c t="str"><v>early</v></c><c><v>8</v></c></row>"#;
    assert_eq!(rows(&load("t", xlsx(&[rota]), "").unwrap().instance), "early,8,1");
    assert_eq!(load("t", xlsx(&[rota, XLSX_ROWS]), "").unwrap().instance.jobs().len(), 2);
}

#[test]
fn a_point_may_stand_between_thousands_only_in_a_cell_of_text() {
    let sheet = |kind: &str| {
        let text = |text: &str| format!(r#"<row><c t="str"><v>{text}</v></c></row>"#);
        let xml =
            format!(r#"{}{}<row><c t="{kind}"><v>1.125</v></c></row>"#, text("p"), text("0,5"));
        rows(&load("t", xlsx(&[&xml]), "").unwrap().instance)
    };
    assert_eq!([sheet("str"), sheet("n")], ["1,0.5,1 / 2,1125,1", "1,0.5,1 / 2,1.125,1"]);
}

/// Rows of cells between commas. `=0` is a formula with that stored value, and `3s1` has style 1.
fn sheet(table: &str) -> String {
    let cell = |text: &str| match (text.strip_prefix('='), text.split_once('s')) {
        (Some(value), _) => format!("<c><f>x</f><v>{value}</v></c>"),
        (_, Some((value, style))) if value.parse::<f64>().is_ok() => {
            format!(r#"<c s="{style}"><v>{value}</v></c>"#)
        }
        _ => format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    table
        .lines()
        .map(|line| format!("<row>{}</row>", line.split(',').map(cell).collect::<String>()))
        .collect()
}

#[test]
fn formulas_merged_cells_times_and_escapes_mean_what_the_spreadsheet_shows() {
    let book =
        |table: &str, area: &str| xlsx(&[&format!(r#"{}<mergeCell ref="{area}"/>"#, sheet(table))]);
    let read = [
        ("p,r\n1,=0\n2,=5", "", "1,1,1,0 / 2,2,1,5"),
        ("p,w\n1,7\n2,\n3,", "B2:B3", "1,1,7 / 2,2,7 / 3,3,1"),
        ("job,1,2,3\np,4,5,6\nw,7,,2", "B3:C3", "1,4,7 / 2,5,7 / 3,6,2"),
        ("p,r,d\n0.0625s3,46085s1,46085s1", "", "1,90,1,1440"),
        ("job,p,after\na_x000D_,1\n_x005F_x0041_,2,a", "", "a,1,1, / _x0041_,2,1,a"),
    ];
    for (table, area, expected) in read {
        assert_eq!(
            load("t", book(table, area), "").map(|loaded| rows(&loaded.instance)).as_deref(),
            Ok(expected)
        );
    }
    let refused = [
        ("p,w\n=0,=3\n=0,=4", "", "formula"),
        ("p,w\n=,=\n1,4", "", "formula"),
        ("job,p\n=,1", "", "formula"),
        ("job,p,after\na,1,#N/A", "", "#N/A"),
        ("job,p\na,4\nb,", "B2:B3", "merged"),
    ];
    for (table, area, word) in refused {
        assert_refused(load("t", book(table, area), ""), &[word]);
    }
}

#[test]
fn parts_are_found_through_their_relationships() {
    let link = |kind, to| format!(r#"<Relationship Id="1" Type="x/{kind}" Target="{to}"/>"#);
    let parts = [
        ("_rels\\.rels".into(), link("officeDocument", "/a/Book.xml")),
        ("a/book.xml".into(), r#"<sheet name="S" id="1"/>"#.into()),
        ("a\\_rels\\book.xml.rels".into(), link("worksheet", "../b/Sheet.xml")),
        ("B/sheet.xml".into(), sheet("p\n4")),
    ];
    assert_eq!(rows(&load("t", zipped(&parts), "").unwrap().instance), "1,4,1");
}

#[test]
fn an_ods_file_hides_sheets_by_style_and_merges_by_span() {
    let row = |cells: &str| format!("<table-row>{cells}</table-row>");
    let text = |text: &str| format!("<table-cell><p>{text}</p></table-cell>");
    let time = r#"<table-cell value-type="time" time-value="PT01H30M00S"/>"#;
    let spanning = r#"<table-cell number-rows-spanned="2"><p>7</p></table-cell>"#;
    let old = row(&text("p")) + &row(&text("9"));
    let new = row(&(text("p") + &text("w"))) + &row(&format!("{time}{spanning}")) + &row(time);
    let content = format!(
        r#"<style name="h"><table-properties display="false"/></style>
        <table name="Old" style-name="h">{old}</table><table name="New">{new}</table>"#
    );
    let loaded = load("t", zipped(&[("content.xml".into(), content)]), "").unwrap();
    assert_eq!(rows(&loaded.instance), "1,90,7 / 2,90,7");
    assert!(loaded.notes[0].contains("`Old`"));
}
