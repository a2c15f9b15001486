//! Customers who sign up, log in and change their details without pause, and who know every answer.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, RwLock};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::running_service::{Client, Service};

/// The requests that each stage must see before the next begins.
const TURNS_IN_A_STAGE: usize = 60;

#[derive(Clone, Debug, PartialEq)]
pub struct User {
    pub id: i64,
    pub plan: String,
    pub email: String,
    pub ssn: Option<String>,
    pub dob: String,
}

impl User {
    /// One of the rows that the table starts with.
    pub fn old(id: i64) -> Self {
        let ssn = (id % 5 != 0).then(|| format!("078-05-{id:04}"));
        let dob = format!("1931-01-{:02}", id % 28 + 1);
        Self { id, plan: "free".into(), email: format!("User{id}@example.com"), ssn, dob }
    }

    fn body(&self) -> String {
        json!({ "plan": self.plan, "email": self.email, "ssn": self.ssn, "dob": self.dob })
            .to_string()
    }

    fn response(&self) -> Value {
        let ssn = self.ssn.as_ref().map(|ssn| format!("***-**-{}", &ssn[7..]));
        json!({ "id": self.id, "plan": self.plan, "email": self.email, "ssn": ssn, "dob": self.dob })
    }
}

struct Shared {
    /// A request holds the read lock, so an instance is drained before it stops.
    instances: RwLock<Vec<Service>>,
    turns: AtomicUsize,
    /// Whether two sign-ups with one address are sent at the same moment.
    racing: AtomicBool,
    stop: AtomicBool,
}

pub struct Traffic {
    shared: Arc<Shared>,
    customers: Vec<JoinHandle<Vec<User>>>,
    log: String,
}

impl Traffic {
    /// Each range of old ids gets a thread, which alone changes those users.
    pub fn start(first: Service, ids: &[Range<i64>]) -> Self {
        let shared = Arc::new(Shared {
            instances: RwLock::new(vec![first]),
            turns: 0.into(),
            racing: true.into(),
            stop: false.into(),
        });
        let spawn = |ids: &Range<i64>| {
            let users = ids.clone().map(User::old).collect();
            let customers =
                Customers { rng: Rng::with_seed(ids.start as u64), users, given_up: vec![] };
            let shared = Arc::clone(&shared);
            thread::spawn(move || customers.run(&shared))
        };
        Self { customers: ids.iter().map(spawn).collect(), shared, log: String::new() }
    }

    /// A rolling deploy: the new instance serves beside the old, and then alone.
    pub fn deploy(&mut self, new: Service) {
        self.shared.instances.write().unwrap().push(new);
        self.go_on();
        let old = self.shared.instances.write().unwrap().remove(0);
        self.log += &old.stop();
        self.go_on();
    }

    pub fn race_sign_ups(&self, racing: bool) {
        self.shared.racing.store(racing, Ordering::SeqCst);
        self.go_on();
    }

    pub fn go_on(&self) {
        let turns = || self.shared.turns.load(Ordering::SeqCst);
        let goal = turns() + TURNS_IN_A_STAGE;
        while turns() < goal {
            assert!(!self.customers.iter().any(JoinHandle::is_finished), "a request went wrong");
            thread::sleep(Duration::from_millis(5));
        }
    }

    /// Gives what the customers believe of themselves, and all that the instances logged.
    pub fn finish(mut self) -> (Vec<User>, String) {
        self.shared.stop.store(true, Ordering::SeqCst);
        let users = self.customers.drain(..).flat_map(|thread| thread.join().unwrap()).collect();
        let last = self.shared.instances.write().unwrap().remove(0);
        (users, self.log.clone() + &last.stop())
    }
}

impl Drop for Traffic {
    fn drop(&mut self) {
        self.shared.stop.store(true, Ordering::SeqCst);
        self.customers.drain(..).for_each(|thread| _ = thread.join());
    }
}

struct Customers {
    rng: Rng,
    users: Vec<User>,
    /// Addresses that nobody has any longer.
    given_up: Vec<String>,
}

impl Customers {
    fn run(mut self, shared: &Shared) -> Vec<User> {
        while !shared.stop.load(Ordering::SeqCst) {
            let instances = shared.instances.read().unwrap();
            let mut pair = [&instances[0].client, &instances[instances.len() - 1].client];
            self.rng.shuffle(&mut pair);
            self.turn(pair, shared.racing.load(Ordering::SeqCst));
            drop(instances);
            shared.turns.fetch_add(1, Ordering::SeqCst);
            thread::sleep(Duration::from_millis(5));
        }
        self.users
    }

    /// What one instance is told, the other must know.
    fn turn(&mut self, [one, other]: [&Client; 2], racing: bool) {
        let at = self.rng.usize(..self.users.len());
        let mut user = self.users[at].clone();
        let fresh = self.someone_new();
        let patch = |changes: Value| {
            one.json("PATCH", &format!("/users/{}", user.id), &changes.to_string())
        };
        match self.rng.u8(..6) {
            0 => {
                patch(json!({ "email": fresh.email }));
                assert_eq!(login(other, &user.email).0, 404);
                self.given_up.push(std::mem::replace(&mut user.email, fresh.email));
            }
            1 => {
                patch(json!({ "ssn": fresh.ssn, "dob": fresh.dob }));
                (user.ssn, user.dob) = (fresh.ssn, fresh.dob);
            }
            2 => {
                patch(json!({ "plan": fresh.plan }));
                user.plan = fresh.plan;
            }
            3 => {
                let twin = User { email: user.email.to_uppercase(), ..fresh };
                assert_eq!(one.send("POST", "/users", &twin.body()).0, 409);
            }
            4 if racing => self.sign_up(fresh, &[one, other]),
            _ => {
                let reused = (!self.given_up.is_empty())
                    .then(|| self.given_up.swap_remove(self.rng.usize(..self.given_up.len())));
                self.sign_up(
                    User { email: reused.unwrap_or(fresh.email.clone()), ..fresh },
                    &[one],
                );
            }
        }
        assert_logs_in(other, &user);
        self.users[at] = user;
    }

    /// Of sign-ups that are sent at once, exactly one gets in.
    fn sign_up(&mut self, mut user: User, instances: &[&Client]) {
        let body = &user.body();
        let mut answers: Vec<_> = thread::scope(|scope| {
            let sent: Vec<_> = instances
                .iter()
                .map(|it| scope.spawn(move || it.send("POST", "/users", body)))
                .collect();
            sent.into_iter().map(|thread| thread.join().unwrap()).collect()
        });
        answers.sort();
        let statuses: Vec<_> = answers.iter().map(|answer| answer.0).collect();
        assert_eq!(statuses, [200, 409][..instances.len()]);
        user.id = serde_json::from_str::<Value>(&answers[0].1).unwrap()["id"].as_i64().unwrap();
        self.users.push(user);
    }

    fn someone_new(&mut self) -> User {
        User {
            id: 0,
            plan: format!("plan {}", self.rng.u8(..)),
            email: format!("New{}@example.com", self.rng.u64(..)),
            ssn: Some(format!("078-05-{:04}", self.rng.u16(..10_000))),
            dob: format!("1931-{:02}-{:02}", self.rng.u8(1..=12), self.rng.u8(1..=28)),
        }
    }
}

fn login(instance: &Client, email: &str) -> (u16, String) {
    instance.send("POST", "/login", &json!({ "email": email.to_lowercase() }).to_string())
}

fn assert_logs_in(instance: &Client, user: &User) {
    let (status, answer) = login(instance, &user.email);
    assert_eq!((status, serde_json::from_str(&answer).ok()), (200, Some(user.response())));
}
