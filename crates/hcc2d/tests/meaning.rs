//! The fields of Wi-Fi codes, contacts, events and addresses.

use hcc2d::Meaning;

/// The kind, each field, and the link, on one line.
fn summary(text: &str) -> String {
    let Some(meaning) = Meaning::of(text) else { return "nothing".into() };
    let fields = meaning.fields.iter().map(|field| format!("{}={}", field.name, field.value));
    [meaning.kind.clone()]
        .into_iter()
        .chain(fields)
        .chain(meaning.link.clone())
        .collect::<Vec<_>>()
        .join(" | ")
}

#[test]
fn each_convention_gives_its_fields() {
    let cases = [
        (
            r#"WIFI:T:WPA;S:Caf\;e;P:a\\b\:c\,\"d\e ;H:true;;"#,
            r#"wifi | network=Caf;e | password=a\b:c,"d\e  | security=WPA | hidden=yes"#,
        ),
        ("wifi:S:\"ABCD\";T:nopass;P:;;\n", "wifi | network=ABCD | security=none"),
        ("WIFI:S:a;P:\"quoted:pass\";;", "wifi | network=a | password=\"quoted:pass\""),
        (
            "MECARD:N:Desk,Front;TEL:+1 555 0100;URL:https\\://example.org;;",
            "contact | name=Front Desk | phone=+1 555 0100 | web=https://example.org",
        ),
        (
            "BEGIN:VCARD\r\nVERSION:3.0\r\nN:Desk;Front;;;\r\nitem1.TEL;TYPE=\"a:b\":1\r\nTEL:2\r\nADR:;;1 Long\r\n  Road;Town\\, North;;;\r\nNOTE:a\\nb\r\nEND:VCARD",
            "contact | name=Front Desk | phone=1 | phone=2 | address=1 Long Road, Town, North | note=a\nb",
        ),
        (
            "BEGIN:VCARD\nVERSION:2.1\nFN;ENCODING=QUOTED-PRINTABLE:B=C3=\n=BCro\nEND:VCARD",
            "contact | name=Büro",
        ),
        (
            "BEGIN:VCALENDAR\nBEGIN:VTIMEZONE\nDTSTART:19700101T000000\nEND:VTIMEZONE\nBEGIN:VEVENT\nSUMMARY:Talk\nBEGIN:VALARM\nDESCRIPTION:Ring\nEND:VALARM\nDTSTART;TZID=Europe/Rome:20270102T183000\nDTEND:20270102T190000Z\nEND:VEVENT\nEND:VCALENDAR",
            "event | title=Talk | start=2027-01-02 18:30 Europe/Rome | end=2027-01-02 19:00 UTC",
        ),
        (
            "otpauth://totp/Big%20Co:me@example.org?secret=JBSWY3DP&digits=8&image=http://x",
            "otp | issuer=Big Co | account=me@example.org | secret=JBSWY3DP | digits=8 | otpauth://totp/Big%20Co:me@example.org?secret=JBSWY3DP&digits=8",
        ),
        (
            "GEO:41.8902,-12.4922,30;u=5?q=Old+Town",
            "place | latitude=41.8902 | longitude=-12.4922 | search=Old Town | geo:41.8902,-12.4922?q=Old%20Town",
        ),
        ("tel:+1-555-0100", "phone | phone=+1-555-0100 | tel:+15550100"),
        (
            "SMSTO:5550100:At 5: yes?",
            "sms | phone=5550100 | message=At 5: yes? | sms:5550100?body=At%205%3A%20yes%3F",
        ),
        ("sms:5550100?body=a%26b", "sms | phone=5550100 | message=a&b | sms:5550100?body=a%26b"),
        (
            "MATMSG:TO:a@example.org;SUB:Hi;BODY:x\\;y;;",
            "email | email=a@example.org | subject=Hi | message=x;y | mailto:a@example.org?subject=Hi&body=x%3By",
        ),
        ("www.example.org:8080/a", "web | web=www.example.org:8080/a | https://www.example.org:8080/a"),
        ("HTTP://EXAMPLE.ORG", "web | web=HTTP://EXAMPLE.ORG | http://EXAMPLE.ORG"),
    ];
    for (text, expected) in cases {
        assert_eq!(summary(text), expected);
    }
}

#[test]
fn a_link_holds_only_what_is_shown() {
    let cases = [
        (
            "mailto:a@example.org?bcc=b@example.org&attach=/etc/passwd&subject=Hi",
            "email | email=a@example.org | subject=Hi | mailto:a@example.org?subject=Hi",
        ),
        ("tel:*21*5550100%23", "phone | phone=*21*5550100#"),
        ("javascript:alert(1)", "nothing"),
        ("https://example.org/\u{202E}gnp.exe", "nothing"),
        ("www.example.org@other.example", "nothing"),
        ("www. is how it starts", "nothing"),
        ("Tel: ask at the desk", "nothing"),
        ("geo:90.1,0", "nothing"),
        ("otpauth://other/a?secret=A", "nothing"),
    ];
    for (text, expected) in cases {
        assert_eq!(summary(text), expected);
    }
    let contact = Meaning::of("MECARD:N:A;URL:javascript:alert(1);EMAIL:a@example.org;;").unwrap();
    let links: Vec<_> = contact.fields.iter().map(|field| field.link.as_deref()).collect();
    assert_eq!(links, [None, None, Some("mailto:a@example.org")]);
}

#[test]
fn an_export_is_a_whole_file_with_the_same_fields() {
    for text in
        ["MECARD:N:Desk,Front;NOTE:a\\;b\nTEL:6;ADR:1 Road,Town;;", "BEGIN:VEVENT\nSUMMARY:Talk\nEND:VEVENT"]
    {
        let meaning = Meaning::of(text).unwrap();
        let export = meaning.export.clone().unwrap();
        assert!(
            ["BEGIN:VCARD\r\n", "BEGIN:VCALENDAR\r\n"].iter().any(|start| export.text.starts_with(start))
        );
        assert_eq!(Meaning::of(&export.text).unwrap().fields, meaning.fields);
    }
}

#[test]
fn no_text_panics_or_gives_an_unknown_scheme() {
    let starts = [
        "WIFI:S:",
        "MECARD:",
        "BEGIN:VCARD\n",
        "BEGIN:VEVENT\nDTSTART:",
        "otpauth://totp/",
        "geo:1,",
        "sms:",
        "tel:",
        "mailto:",
        "www.",
    ];
    let pieces = [
        "\\", ";", ":", ",", "\n", "%", "=", "?secret=", "é", "20270102", "T", "Z", "\"", "URL:", "@", "1",
        ".a.b", "END:",
    ];
    let random = &mut fastrand::Rng::with_seed(29);
    for _ in 0..20_000 {
        let rest: String = (0..random.usize(..9)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        let Some(meaning) = Meaning::of(&format!("{}{rest}", starts[random.usize(..starts.len())])) else {
            continue;
        };
        for link in meaning.fields.iter().filter_map(|field| field.link.as_ref()).chain(&meaning.link) {
            let scheme = link.split(':').next().unwrap();
            assert!(["https", "http", "tel", "sms", "mailto", "geo", "otpauth"].contains(&scheme), "{link}");
            assert!(!link.contains(char::is_whitespace), "{link}");
        }
    }
}
