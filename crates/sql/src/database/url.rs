//! The URL of a PostgreSQL server. No message repeats a part of it that could be a password.

use std::time::Duration;
use std::{env, fmt};

use credalign_model::Diagnostic;
use postgres::Config;
use postgres::config::Host;

/// How long to wait for a server that does not answer.
const PATIENCE: Duration = Duration::from_secs(10);

#[derive(Clone)]
pub struct Server {
    pub config: Config,
    /// Whether the server's certificate must be valid for its name.
    pub verify: bool,
    /// The file of the certificates to trust, if not the system's.
    pub roots: Option<String>,
}

impl Server {
    pub fn parse(url: &str) -> Result<Self, Diagnostic> {
        let malformed = || {
            Diagnostic::new("the PostgreSQL URL is malformed or has an unknown parameter").hint(
                "write postgres://USER@HOST:PORT/DATABASE, with the password in PGPASSWORD or, percent-encoded, after USER:",
            )
        };
        let (base, parameters) = url.split_once('?').unwrap_or((url, ""));
        // Otherwise a part of a password could be taken for a host or a user, and be printed.
        if base.matches('@').count() > 1 || parameters.contains('@') {
            return Err(malformed());
        }
        let (mut verify, mut roots, mut kept) = (false, None, Vec::new());
        for parameter in parameters.split('&').filter(|parameter| !parameter.is_empty()) {
            match parameter.split_once('=') {
                Some(("sslrootcert", file)) => (verify, roots) = (true, (file != "system").then(|| file.to_owned())),
                Some(("sslmode", "verify-ca" | "verify-full")) => verify = true,
                _ => kept.push(parameter),
            }
        }
        kept.extend(verify.then_some("sslmode=require"));
        let mut config: Config = format!("{base}?{}", kept.join("&")).parse().map_err(|_| malformed())?;
        if config.get_hosts().is_empty() && config.get_hostaddrs().is_empty() {
            return Err(Diagnostic::new("the PostgreSQL URL names no host")
                .hint("write postgres://USER@HOST:PORT/DATABASE, or add ?host=FOLDER for a Unix socket"));
        }
        if let (None, Ok(password)) = (config.get_password(), env::var("PGPASSWORD")) {
            config.password(password);
        }
        if config.get_connect_timeout().is_none() {
            config.connect_timeout(PATIENCE);
        }
        if config.get_application_name().is_none() {
            config.application_name("credalign");
        }
        // A server that vanishes without a word is noticed within a minute.
        config.keepalives_idle(3 * PATIENCE).keepalives_interval(PATIENCE).keepalives_retries(3);
        Ok(Self { config, verify, roots })
    }
}

impl fmt::Display for Server {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("postgres://")?;
        self.config.get_user().iter().try_for_each(|user| write!(out, "{user}@"))?;
        match self.config.get_hosts().first() {
            Some(Host::Tcp(name)) => out.write_str(name)?,
            #[cfg(unix)]
            Some(Host::Unix(folder)) => folder.display().fmt(out)?,
            None => self.config.get_hostaddrs().iter().take(1).try_for_each(|address| address.fmt(out))?,
        }
        self.config.get_ports().iter().take(1).try_for_each(|port| write!(out, ":{port}"))?;
        write!(out, "/{}", self.config.get_dbname().unwrap_or(""))
    }
}

#[cfg(test)]
mod tests {
    use crate::Address;

    #[test]
    fn no_spelling_of_a_url_shows_its_password() {
        let urls = [
            "postgres://ann:sesame@localhost:5/db",
            "postgres://ann:ses@sesame@localhost/db",
            "postgres://ann:ses/sesame@localhost/db",
            "postgres://ann:ses?sesame@localhost/db",
            "postgres://ann:sesame",
            "postgres://localhost/db?password=sesame",
            "postgres://localhost/db?password=sesame@sesame",
            "postgres://localhost/db?password=ses&sesame=1",
            "mysql://ann:sesame@localhost/db",
            "host=localhost password=sesame",
        ];
        for url in urls {
            assert!(!format!("{:?}", Address::parse(url)).contains("sesame"), "{url}");
        }
        assert_eq!(Address::parse(urls[0]).unwrap().to_string(), "postgres://ann@localhost:5/db");
    }
}
