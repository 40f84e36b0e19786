//! What Windows does differently: wildcards, devices, letter case, and PowerShell's text files.

use hcc2d::NamedFile;

use crate::Sandbox;

#[test]
fn wildcards_are_expanded_in_paths_and_nowhere_else() {
    let sandbox = Sandbox::new();
    sandbox.symbol("scans [1]/a.PNG", "first");
    sandbox.symbol("scans [1]/b.png", "second");
    sandbox.write("scans [1]/c.txt", "no picture");
    assert_eq!(sandbox.run(r"decode scans?[1]\*.png").text(), "first\nsecond\n");
    sandbox.run("decode *.gif").says(2, "*.gif");
    sandbox.run("encode --text * star.png").ok();
    assert_eq!(sandbox.run("decode star.png").text(), "*");
}

#[test]
fn a_device_is_written_to_and_not_replaced() {
    let sandbox = Sandbox::new();
    sandbox.write("a.txt", "some text");
    sandbox.run("send a.txt --pdf NUL").ok();
    assert_eq!(sandbox.list("."), ["a.txt"]);
}

#[test]
fn names_that_differ_only_in_case_do_not_replace_each_other() {
    let sandbox = Sandbox::new();
    for (picture, name) in [("in/1.png", "note.txt"), ("in/2.png", "NOTE.txt")] {
        sandbox.symbol(picture, NamedFile::new(name, name.into()).to_hcc2df().unwrap());
    }
    sandbox.run("decode in --output-dir out --force").ok();
    let saved: Vec<_> = sandbox.list("out").iter().map(|name| sandbox.read(&format!("out/{name}"))).collect();
    assert!(saved.contains(&b"note.txt".to_vec()) && saved.contains(&b"NOTE.txt".to_vec()), "{saved:?}");
}

#[test]
fn an_input_is_not_replaced_under_another_spelling() {
    let sandbox = Sandbox::new();
    sandbox.write("doc.pdf", "the only copy");
    sandbox.run(r"send doc.pdf --pdf .\DOC.PDF --force").says(2, "is an input file");
    assert_eq!(sandbox.read("doc.pdf"), b"the only copy");
}
