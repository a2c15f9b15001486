//! Seeded made-up values, and sentences to put them in.

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

const DIGITS: &str = "0123456789";
const HEX: &str = "0123456789abcdef";
const LOWER: &str = "abcdefghijklmnopqrstuvwxyz";
const UPPER: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";

const SENTENCES: [&str; 16] = [
    "{}",
    "Please use {} from now on.",
    "The payment failed for {}.",
    "user=17 value={} status=402",
    r#"{"value":"{}","n":2}"#,
    "17,2026-03-01,{},EUR",
    "Bitte überweisen Sie an ({}), danke",
    "Данные клиента: {}, проверьте",
    "Τα στοιχεία «{}» άλλαξαν",
    "请使用{}完成付款",
    "お客様の情報は{}です。",
    "고객 정보는 {}입니다",
    "ข้อมูลคือ{}ครับ",
    "البيانات هي {}، شكرا",
    "הפרטים הם {} תודה",
    "ग्राहक का विवरण {} है।",
];

pub struct Maker(TestRng);

pub type Make = fn(&mut Maker) -> String;

impl Maker {
    pub fn new() -> Self {
        Self(TestRng::from_seed(RngAlgorithm::ChaCha, &[7; 32]))
    }

    fn below(&mut self, limit: usize) -> usize {
        self.0.next_u32() as usize % limit
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn text(&mut self, alphabet: &str, length: usize) -> String {
        (0..length).map(|_| char::from(self.pick(alphabet.as_bytes()))).collect()
    }

    fn word(&mut self) -> String {
        let length = 3 + self.below(7);
        self.text(LOWER, length)
    }

    /// Fills in a shape: `#` is a digit, `%` a hexadecimal digit, `^` a capital and `~` a word.
    fn fill(&mut self, shapes: &[&str]) -> String {
        let shape = self.pick(shapes);
        let part = |c| match c {
            '#' => self.text(DIGITS, 1),
            '%' => self.text(HEX, 1),
            '^' => self.text(UPPER, 1),
            '~' => self.word(),
            _ => c.to_string(),
        };
        shape.chars().map(part).collect()
    }

    /// Fills in each `{a36}` of a shape with that many characters of that alphabet.
    pub fn token(&mut self, shape: &str) -> String {
        let mut parts = shape.split(['{', '}']);
        let mut token = String::new();
        while let Some(literal) = parts.next() {
            token += literal;
            let Some((alphabet, length)) = parts.next().map(|hole| hole.split_at(1)) else { break };
            let alphabet = match alphabet {
                "a" => [UPPER, LOWER, DIGITS].concat(),
                "u" => [UPPER, LOWER, DIGITS, "-_"].concat(),
                "b" => [UPPER, LOWER, DIGITS, "+/"].concat(),
                "U" => [UPPER, DIGITS].concat(),
                "x" => HEX.to_owned(),
                "d" => DIGITS.to_owned(),
                _ => panic!("no such alphabet in {shape}"),
            };
            token += &self.text(&alphabet, length.parse().unwrap());
        }
        token
    }

    pub fn national_phone(&mut self) -> String {
        self.fill(&[
            "(4##) ###-####",
            "2##-###-####",
            "7##.###.####",
            "1-8##-###-####",
            "02# #### ####",
            "07### ######",
            "06 ## ## ## ##",
            "09#-####-####",
            "04## ### ###",
            "(1#) 9####-####",
        ])
    }

    pub fn ssn(&mut self) -> String {
        format!("{:03}-{:02}-{:04}", 1 + self.below(665), 1 + self.below(99), 1 + self.below(9999))
    }

    pub fn id(&mut self, digits: usize) -> String {
        format!("{}{}", 1 + self.below(9), self.text(DIGITS, digits - 1))
    }

    pub fn sentence(&mut self) -> &'static str {
        self.pick(&SENTENCES)
    }

    /// In groups of these lengths, the last of which repeats, or in one piece.
    fn grouped(&mut self, mut text: &str, lengths: &[usize], gaps: &[&str]) -> String {
        let mut groups = Vec::new();
        while !text.is_empty() {
            let group;
            (group, text) =
                text.split_at(lengths[groups.len().min(lengths.len() - 1)].min(text.len()));
            groups.push(group);
        }
        groups.join(self.pick(gaps))
    }

    pub fn email(&mut self) -> String {
        let name = self.fill(&[
            "~",
            "~.~",
            "~_~##",
            "~-~",
            "~+~",
            "^~.^~",
            "1##########",
            "o'~",
            "josé.~",
            "иван##",
        ]);
        let domain = self.fill(&[
            "~.com",
            "~.org",
            "mail.~.co.uk",
            "~-~.de",
            "1##.com",
            "~.technology",
            "^^^.COM",
            "bücher-~.de",
            "почта.рф",
        ]);
        format!("{name}@{domain}")
    }

    pub fn card(&mut self) -> String {
        let (prefix, length, groups): (_, _, &[usize]) = self.pick(&[
            ("4", 16, &[4][..]),
            ("4", 13, &[4]),
            ("51", 16, &[4]),
            ("55", 16, &[4]),
            ("23", 16, &[4]),
            ("34", 15, &[4, 6, 5]),
            ("37", 15, &[4]),
            ("36", 14, &[4, 6, 4]),
            ("6011", 16, &[4]),
            ("65", 16, &[4]),
            ("354", 16, &[4]),
            ("62", 16, &[4]),
            ("62", 19, &[4]),
            ("62", 19, &[6, 13]),
            ("6759", 16, &[4]),
            ("2200", 16, &[4]),
        ]);
        let body = format!("{prefix}{}", self.text(DIGITS, length - 1 - prefix.len()));
        let weighted = body.bytes().rev().enumerate().map(|(place, digit)| {
            let digit = usize::from(digit - b'0');
            if place % 2 == 0 { [0, 2, 4, 6, 8, 1, 3, 5, 7, 9][digit] } else { digit }
        });
        let check = (10 - weighted.sum::<usize>() % 10) % 10;
        self.grouped(&format!("{body}{check}"), groups, &["", "", " ", " ", "-", "\u{a0}"])
    }

    pub fn iban(&mut self) -> String {
        let shape = self.fill(&[
            "DE##################",
            "GB^^^^##############",
            "FR###########^###########",
            "ES####################",
            "IT^######################",
            "NL^^^^##########",
            "BE############",
            "NO###########",
            "CH#################",
            "PL########################",
            "PT#####################",
            "TR######################",
            "SA####################",
            "BR#######################^#",
            "MT^^^^#######################",
        ]);
        let (country, account) = shape.split_at(2);
        let digits: String = format!("{account}{country}00")
            .chars()
            .map(|c| c.to_digit(36).unwrap().to_string())
            .collect();
        let remainder =
            digits.bytes().fold(0, |sum, digit| (sum * 10 + u32::from(digit - b'0')) % 97);
        let iban =
            self.grouped(&format!("{country}{:02}{account}", 98 - remainder), &[4], &["", " "]);
        if self.below(10) == 0 { iban.to_lowercase() } else { iban }
    }
}

pub const HARMLESS: [(&str, Make); 11] = [
    ("UUIDs", |maker| {
        let id = maker.fill(&[
            "%%%%%%%%-%%%%-4%%%-9%%%-%%%%%%%%%%%%",
            "019%%%%%-%%%%-7%%%-8%%%-%%%%%%%%%%%%",
        ]);
        if maker.below(4) == 0 { id.to_uppercase() } else { id }
    }),
    ("digests", |maker| {
        let (base64, upper) = (format!("{UPPER}{LOWER}{DIGITS}+/"), HEX.to_uppercase());
        let (alphabet, length) =
            maker.pick(&[(HEX, 16), (HEX, 32), (HEX, 40), (HEX, 64), (&upper, 64), (&base64, 43)]);
        maker.text(alphabet, length)
    }),
    ("timestamps", |maker| {
        maker.fill(&[
            "202#-0#-1#T1#:3#:5#.######Z",
            "202#-0#-1# 1#:3#:5#.###+0#:00",
            "1#/Dec/202#:1#:3#:5# +0#00",
            "Sat Dec 1# 1#:3#:5# +1000 202#",
            "202#0#1#1#3#5#",
            "202#0#1#1#3#5####",
            "0#-1#-202# 1#:3#:5#",
            "0#.0#.202# 1#.3#.5#",
            "17########",
            "17###########",
            "17##############",
            "17#################",
        ])
    }),
    ("16-digit ids under a name such as `trace_id`", |maker| {
        let name = maker.pick(&["trace_id=", "spanId: ", "'request_id': '", "order id ", "blk_"]);
        format!("{name}{}", maker.id(16))
    }),
    ("16-digit ids with no name", |maker| maker.id(16)),
    ("19-digit ids with no name", |maker| maker.id(19)),
    ("IP addresses", |maker| {
        maker.fill(&["1##.1##.1##.1##:####", "2##.2##.##.#", "10.#.##.1##/2#"])
    }),
    ("long decimals", |maker| {
        maker.fill(&[
            "0.################",
            "-##.##############",
            "+##.########",
            "################.##",
            "#.###############e+##",
        ])
    }),
    ("versions", |maker| {
        maker.fill(&[
            "#.##.#",
            "v#.#.#-rc.#+202###########",
            "~@#.##.#",
            "@~/~@#.#.#-~.~",
            "10.0.#####.####",
            "6.#.0-##-generic",
        ])
    }),
    ("paths", |maker| {
        maker.fill(&[
            "/var/log/~/~-202#-0#-1#.log",
            r"C:\Users\~\AppData\~.dll",
            "/api/v#/~/########?page=##&sort=~",
            "https://~.com:8443/@~/~#top",
            "assets/~@2x.png",
            "/go/pkg/mod/~.org/~@v#.#.#/~.go:###",
            "node_modules/@~/~/index.js:##:##",
        ])
    }),
    ("user agents", |maker| {
        maker.fill(&[
            "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/1##.0.####.## Safari/537.36",
            "Mozilla/5.0 (iPhone; CPU iPhone OS 1#_# like Mac OS X) AppleWebKit/605.1.15 Mobile/15E148 Safari/604.1",
            "Mozilla/5.0 (Linux; Android 1#; SM-^###^ Build/^^#^.######.###) Gecko/20100101 Firefox/1##.0",
            "Mozilla/5.0 (compatible; ~bot/#.#; +http://www.~.com/bot.html)",
            "curl/8.##.#",
        ])
    }),
];
