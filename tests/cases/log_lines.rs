//! Reads the marked cases of `log-lines.txt` and `log-lines-more.txt`.

pub struct Case {
    pub text: String,
    pub hidden: Vec<String>,
    pub kept: Vec<String>,
}

/// `⟨a36⟩` becomes 36 letters and digits, so that no file holds what looks like a real token.
fn with_random_runs(line: &str) -> String {
    let mut pieces = line.split(['⟨', '⟩']);
    let mut out = pieces.next().unwrap().to_owned();
    while let (Some(run), Some(text)) = (pieces.next(), pieces.next()) {
        let alphabet = match &run[..1] {
            "a" => "k7RqZ2mXw9LbT4vNc8HdY3p",
            "U" => "K7RQZ2MXW4L",
            "d" => "7294835",
            _ => "9f3c1b7e50a4d",
        };
        out.extend(alphabet.chars().cycle().take(run[1..].parse().unwrap()));
        out += text;
    }
    out
}

pub fn cases() -> impl Iterator<Item = Case> {
    let files = [include_str!("log-lines.txt"), include_str!("log-lines-more.txt")];
    let lines = files.into_iter().flat_map(str::lines);
    lines.filter(|line| !line.is_empty() && !line.starts_with('#')).map(|line| {
        let line = with_random_runs(line).replace('␛', "\x1b").replace('⏎', "\n");
        let marked =
            |marks: [char; 2]| line.split(marks).skip(1).step_by(2).map(str::to_owned).collect();
        Case {
            hidden: marked(['«', '»']),
            kept: marked(['‹', '›']),
            text: line.replace(['«', '»', '‹', '›'], ""),
        }
    })
}

/// Fails with each case that `protect` gets wrong. It gives `None` for one that it does not apply to.
#[track_caller]
pub fn check(protect: impl Fn(&str) -> Option<String>) {
    let wrong = cases().filter_map(|case| {
        let out = protect(&case.text)?;
        let is_right = case.kept.iter().all(|part| out.contains(part))
            && !case.hidden.iter().any(|part| out.contains(part))
            && (!case.hidden.is_empty() || out.trim_end() == case.text);
        (!is_right).then(|| format!("{out:?}"))
    });
    let wrong: Vec<_> = wrong.collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
