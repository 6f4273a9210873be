//! Quoting a suggested command for the shell that it will be pasted into.

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shell {
    Posix,
    /// The Command Prompt of Windows.
    Cmd,
    Power,
}

impl Shell {
    /// On Windows, Git Bash and the Command Prompt each set a variable of their own. Most words are
    /// quoted alike for the Command Prompt and PowerShell, so a wrong guess between those seldom matters.
    pub(super) fn of_the_user() -> Self {
        let is_set = |name| std::env::var_os(name).is_some();
        if !cfg!(windows) || is_set("MSYSTEM") {
            Self::Posix
        } else if is_set("PROMPT") {
            Self::Cmd
        } else {
            Self::Power
        }
    }

    pub(super) fn line(self, words: impl Iterator<Item = impl AsRef<str>>) -> String {
        let line = Vec::from_iter(words.map(|word| self.word(word.as_ref()))).join(" ");
        // PowerShell takes a quoted first word for a text, unless it is told to run it.
        if self == Self::Power && line.starts_with('"') { format!("& {line}") } else { line }
    }

    /// A text as one word of a command, on one line.
    pub(super) fn word(self, text: &str) -> String {
        let plain_marks = if self == Self::Posix { "-_./=,:+@%" } else { r"-_./=:+\" };
        let is_plain = |it: char| it.is_alphanumeric() || plain_marks.contains(it);
        if !text.is_empty() && text.chars().all(is_plain) {
            return text.to_owned();
        }
        let text = text.replace(['\n', '\r', '\t'], " ");
        match self {
            Self::Posix => format!("'{}'", text.replace('\'', r"'\''")),
            Self::Cmd => for_cmd(&text),
            Self::Power => for_powershell(&text),
        }
    }
}

fn for_cmd(text: &str) -> String {
    // A variable's name stands between two percent signs. An empty part of the variable `cd` breaks it up.
    let could_name_a_variable = text.matches('%').count() > 1;
    in_quotes(&if could_name_a_variable { text.replace('%', "%%cd:~,%") } else { text.to_owned() })
}

/// As a Windows program splits its command line: backslashes count double before a quotation mark.
fn in_quotes(text: &str) -> String {
    let before_a_quote =
        |part: &str| format!("{part}{}", &part[part.trim_end_matches('\\').len()..]);
    format!("\"{}\"", Vec::from_iter(text.split('"').map(before_a_quote)).join("\"\""))
}

fn for_powershell(text: &str) -> String {
    let escaped =
        text.chars().flat_map(|it| "$`\"“”„".contains(it).then_some('`').into_iter().chain([it]));
    format!("\"{}\"", String::from_iter(escaped))
}

#[cfg(test)]
mod tests {
    use super::Shell;

    #[test]
    fn each_shell_has_its_own_quotes() {
        for (text, expected) in [
            ("Status!=Void", ["'Status!=Void'", r#""Status!=Void""#, r#""Status!=Void""#]),
            (
                "40'HC=2,20GP=1",
                [r"'40'\''HC=2,20GP=1'", r#""40'HC=2,20GP=1""#, r#""40'HC=2,20GP=1""#],
            ),
            (r"C:\rates.csv", [r"'C:\rates.csv'", r"C:\rates.csv", r"C:\rates.csv"]),
            (r#"US$ 4"\"#, [r#"'US$ 4"\'"#, r#""US$ 4""\\""#, r#""US`$ 4`"\""#]),
            ("%OS%", ["%OS%", r#""%%cd:~,%OS%%cd:~,%""#, r#""%OS%""#]),
        ] {
            assert_eq!([Shell::Posix, Shell::Cmd, Shell::Power].map(|it| it.word(text)), expected);
        }
        assert_eq!(Shell::Power.line(["a b.exe", "plan"].iter()), r#"& "a b.exe" plan"#);
    }
}
