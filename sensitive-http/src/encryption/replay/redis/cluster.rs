//! The other nodes of a Redis Cluster.
//!
//! Each id goes first to the node that we were given, which names the one that owns it. That costs
//! a round trip, and leaves no map of slots to go out of date.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use redis::{ConnectionAddr, ConnectionInfo, ErrorKind, RedisError, ServerErrorKind};

use super::link::{Link, Locate};

const MOST_PEERS: usize = 1024;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Address {
    /// Empty for the host that we were given.
    host: String,
    port: u16,
}

impl Address {
    /// The same credentials and TLS settings, at this address.
    fn replacing(self, known: ConnectionInfo) -> ConnectionInfo {
        let mut address = known.addr().clone();
        if let ConnectionAddr::Tcp(host, port) | ConnectionAddr::TcpTls { host, port, .. } =
            &mut address
        {
            *port = self.port;
            if !self.host.is_empty() {
                *host = self.host;
            }
        }
        known.set_addr(address)
    }
}

/// A `MOVED` or `ASK` reply.
pub(super) struct Redirect {
    pub to: Address,
    pub is_importing: bool,
}

impl Redirect {
    pub(super) fn of(error: &RedisError) -> Option<Self> {
        let (host, port) = error.redirect_node()?.0.rsplit_once(':')?;
        Some(Self {
            to: Address {
                host: host.trim_matches(['[', ']']).to_owned(),
                port: port.parse().ok()?,
            },
            is_importing: error.kind() == ErrorKind::Server(ServerErrorKind::Ask),
        })
    }
}

pub(super) struct Peers {
    locate_first: Locate,
    links: Mutex<HashMap<Address, Arc<Link>>>,
}

impl Peers {
    pub(super) fn new(locate_first: Locate) -> Self {
        Self { locate_first, links: Mutex::default() }
    }

    pub(super) fn link(&self, address: &Address) -> Arc<Link> {
        let mut links = self.links.lock().unwrap_or_else(PoisonError::into_inner);
        // Addresses come and go for as long as the process runs. One in use connects again.
        if links.len() >= MOST_PEERS && !links.contains_key(address) {
            links.clear();
        }
        Arc::clone(links.entry(address.clone()).or_insert_with(|| {
            let (locate_first, address) = (Arc::clone(&self.locate_first), address.clone());
            Arc::new(Link::new(Arc::new(move || {
                let (first, address) = (locate_first(), address.clone());
                Box::pin(async move { Ok(address.replacing(first.await?)) })
            })))
        }))
    }
}
