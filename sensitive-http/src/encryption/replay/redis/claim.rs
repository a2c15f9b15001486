//! The commands that record one request id.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, SystemTime};

use axum::BoxError;
use redis::{Cmd, RedisResult, Value};

use super::cluster::Redirect;
use super::link::Connection;
use crate::encryption::replay::store::Seen;

/// An instance whose clock is behind accepts an envelope for longer than the one that recorded it.
const CLOCK_SPREAD: Duration = Duration::from_secs(60);

const REPLICA_WAIT_MILLIS: u64 = 500;

pub(super) enum Reply {
    Seen(Seen),
    Redirect(Redirect),
}

/// One request's claim to its id. It may be sent several times, and to several nodes.
pub(super) struct Claim {
    key: String,
    /// Stored as the value. When a reply is lost, this tells our own write from an earlier
    /// request's.
    mark: [u8; 16],
    lifetime: Duration,
    replicas: u16,
    times_sent: AtomicUsize,
}

impl Claim {
    pub(super) fn new(id: &str, until: SystemTime, replicas: u16) -> Result<Self, BoxError> {
        let mut mark = [0; 16];
        aws_lc_rs::rand::fill(&mut mark).map_err(|_| "the system gave no random bytes")?;
        // A lifetime rather than a date, so that Redis's own clock plays no part.
        let remaining = until.duration_since(SystemTime::now()).unwrap_or_default();
        Ok(Self {
            key: format!("sensitive-http:replay:{id}"),
            mark,
            lifetime: remaining.saturating_add(CLOCK_SPREAD),
            replicas,
            times_sent: AtomicUsize::new(0),
        })
    }

    /// `is_importing` is for a cluster node that is still taking over the key's slot.
    pub(super) async fn send(
        &self,
        connection: Connection,
        is_importing: bool,
    ) -> Result<Reply, BoxError> {
        let mut node = Node { connection, is_importing };
        match self.record(&mut node).await {
            Ok(Seen::Never) => {
                self.await_replicas(node.connection).await.map(|()| Reply::Seen(Seen::Never))
            }
            Ok(Seen::Before) => Ok(Reply::Seen(Seen::Before)),
            Err(error) => Redirect::of(&error).map(Reply::Redirect).ok_or_else(|| error.into()),
        }
    }

    async fn record(&self, node: &mut Node) -> RedisResult<Seen> {
        self.times_sent.fetch_add(1, Ordering::SeqCst);
        if node.query(self.set("NX")).await? == Value::Okay {
            return Ok(Seen::Never);
        }
        let is_ours = self.times_sent.load(Ordering::SeqCst) > 1
            && matches!(node.query(Cmd::get(&self.key)).await?, Value::BulkString(mark) if mark == self.mark);
        // Written again, because `WAIT` counts only this connection's writes.
        let is_recorded = is_ours && node.query(self.set("XX")).await? == Value::Okay;
        Ok(if is_recorded { Seen::Never } else { Seen::Before })
    }

    fn set(&self, condition: &str) -> Cmd {
        let mut set = Cmd::set(&self.key, &self.mark[..]);
        set.arg(condition).arg("EX").arg(self.lifetime.as_secs());
        set
    }

    async fn await_replicas(&self, mut connection: Connection) -> Result<(), BoxError> {
        let wanted = self.replicas;
        if wanted == 0 {
            return Ok(());
        }
        let mut wait = redis::cmd("WAIT");
        wait.arg(wanted).arg(REPLICA_WAIT_MILLIS);
        match connection.waits.reached(wanted, wait.query_async(&mut connection.redis)).await? {
            reached if reached >= wanted => Ok(()),
            reached => Err(format!("the id reached {reached} of {wanted} Redis replicas").into()),
        }
    }
}

struct Node {
    connection: Connection,
    is_importing: bool,
}

impl Node {
    async fn query(&mut self, command: Cmd) -> RedisResult<Value> {
        if !self.is_importing {
            return command.query_async(&mut self.connection.redis).await;
        }
        // `ASKING` covers the next command only, so no other request's may come between.
        let mut both = redis::pipe();
        both.cmd("ASKING").add_command(command);
        let mut replies = self.connection.redis.send_packed_commands(&both, 0, 2).await?;
        replies.pop().unwrap_or(Value::Nil).extract_error()
    }
}
