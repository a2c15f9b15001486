//! Made-up API bodies and log lines, the same on every run.

/// A small seeded generator (SplitMix64).
struct Dice(u64);

const WORDS: [&str; 40] = [
    "the",
    "order",
    "was",
    "shipped",
    "to",
    "a",
    "warehouse",
    "after",
    "payment",
    "and",
    "review",
    "of",
    "delivery",
    "customer",
    "asked",
    "for",
    "another",
    "invoice",
    "with",
    "details",
    "about",
    "service",
    "quality",
    "is",
    "good",
    "support",
    "team",
    "will",
    "reply",
    "within",
    "two",
    "days",
    "café",
    "São",
    "Größe",
    "доставка",
    "注文",
    "配送済み",
    "👍",
    "naïve",
];

impl Dice {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    fn below(&mut self, limit: usize) -> usize {
        (self.next() % limit as u64) as usize
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.below(choices.len())]
    }

    /// From `least` to twice as many words.
    fn text(&mut self, least: usize) -> String {
        let count = least + self.below(least + 1);
        (0..count).map(|_| self.pick(&WORDS)).collect::<Vec<_>>().join(" ")
    }

    fn email(&mut self) -> String {
        format!(
            "{}.{}@example.com",
            self.pick(&["maria", "jo", "alexander", "wei"]),
            self.below(10_000)
        )
    }

    fn uuid(&mut self) -> String {
        let hex = format!("{:016x}{:016x}", self.next(), self.next());
        [&hex[..8], &hex[8..12], &hex[12..16], &hex[16..20], &hex[20..]].join("-")
    }

    fn time(&mut self) -> String {
        format!(
            "2026-01-02T03:{:02}:{:02}.{:06}Z",
            self.below(60),
            self.below(60),
            self.below(1_000_000)
        )
    }

    /// About 1 KB: 22 members, four of them secret, and two long texts.
    fn post(&mut self) -> String {
        let author = format!(
            r#"{{"id":{},"name":"{}","email":"{}","phone":"+1 415 555 {:04}","password":"{:x}","bio":"{}","verified":{}}}"#,
            self.below(10_000_000),
            self.text(2),
            self.email(),
            self.below(10_000),
            self.next(),
            self.text(12),
            self.below(2) == 0,
        );
        format!(
            r#"{{"id":"{}","created_at":"{}","title":"{}","body":"{}\n\n{}","author":{author},"access_token":"{:x}{:x}","url":"https://example.com/posts/{}","tags":["{}","{}"],"status":"{}","score":{}.5,"replies":{},"parent":null,"language":"{}","pinned":false}}"#,
            self.uuid(),
            self.time(),
            self.text(4),
            self.text(15),
            self.text(15),
            self.next(),
            self.next(),
            self.below(1_000_000),
            self.pick(&WORDS),
            self.pick(&WORDS),
            self.pick(&["draft", "published"]),
            self.below(100),
            self.below(2_000),
            self.pick(&["en", "pt-BR"]),
        )
    }

    /// One line in five holds something to hide.
    fn log_line(&mut self) -> String {
        let (message, more) = match self.below(20) {
            0 => (format!("sent the receipt to {}", self.email()), String::new()),
            1 => (format!("login failed user=u{} password={:x}", self.below(1_000), self.next()), String::new()),
            2 => (self.text(3), format!(r#","headers":{{"accept":"*/*","Authorization":"Bearer {:x}"}}"#, self.next())),
            3 => (self.text(3), format!(r#","body":"{{\"card\":\"4111 1111 1111 1111\",\"amount\":{}}}""#, self.below(500))),
            4..10 => (self.text(3), r#","user_agent":"Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/131.0.0.0 Safari/537.36""#.to_owned()),
            _ => (self.text(6), String::new()),
        };
        format!(
            r#"{{"timestamp":"{}","level":"{}","target":"shop::{}","message":"{message}","request_id":"{}","method":"{}","path":"/v1/orders/{}","status":{},"duration_ms":{}.{}{more}}}"#,
            self.time(),
            self.pick(&["INFO", "INFO", "WARN", "DEBUG"]),
            self.pick(&["http", "orders", "payments"]),
            self.uuid(),
            self.pick(&["GET", "POST"]),
            self.below(1_000_000),
            self.pick(&["200", "201", "404"]),
            self.below(300),
            self.below(100),
        ) + "\n"
    }

    /// A line of an access log, of logfmt or of a Java logger. One in five holds something to hide.
    fn text_line(&mut self) -> String {
        let message = match self.below(20) {
            0 | 1 => format!("sent the receipt to {}", self.email()),
            2 => format!("login failed user=u{} password={:x}", self.below(1_000), self.next()),
            3 => "paid with 4111 1111 1111 1111".to_owned(),
            _ => self.text(4),
        };
        let (time, id, order) = (self.time(), self.uuid(), self.below(1_000_000));
        match self.below(3) {
            0 => format!(
                r#"203.0.113.{} - - [02/Jan/2026:03:04:05 +0000] "GET /v1/orders/{order}?page=2 HTTP/1.1" 200 {} "{message}" "Mozilla/5.0 (X11; Linux x86_64) Chrome/131.0.0.0""#,
                self.below(255),
                self.below(9_000),
            ),
            1 => format!(
                r#"time={time} level=info msg="{message}" request_id={id} path=/v1/orders/{order} status=200"#
            ),
            _ => format!(
                "{time} INFO [worker-{}] c.e.shop.OrderService : {message} ({id})",
                self.below(16)
            ),
        }
    }
}

/// `count` different bodies of about `size` bytes.
pub fn bodies(size: usize, count: usize) -> Vec<Vec<u8>> {
    let mut dice = Dice(1);
    let mut body = || {
        let posts: Vec<_> = (0..size / 1_000).map(|_| dice.post()).collect();
        format!(r#"{{"data":[{}],"has_more":false}}"#, posts.join(",")).into_bytes()
    };
    (0..count).map(|_| body()).collect()
}

/// JSON lines, each with its end.
pub fn log_lines(count: usize) -> Vec<Vec<u8>> {
    let mut dice = Dice(2);
    (0..count).map(|_| dice.log_line().into_bytes()).collect()
}

/// Lines of text, each with its end.
pub fn text_lines(count: usize) -> Vec<String> {
    let mut dice = Dice(3);
    (0..count).map(|_| dice.text_line() + "\n").collect()
}
