//! `encrypt`, `decrypt` and `inspect`, which work on one value.

use sensitive_core::{ErrorKind, Keyring, Rules};
use serde_json::json;
use serde_json::value::RawValue;

use super::count::count;
use crate::args::{Decrypt, Encrypt, Inspect};
use crate::failure::{Exit, Failure, counted};
use crate::input::Input;
use crate::output::print;
use crate::token::{Standing, Token};

pub(super) fn encrypt(args: &Encrypt) -> Result<Exit, Failure> {
    let keyring = args.keys.source.load()?;
    let cipher = args.keys.cipher(&keyring, &args.label);
    let cipher = if args.deterministic { cipher.deterministic() } else { cipher };
    let input = Input::Stdin.text()?;
    let token = if !args.json {
        cipher.encrypt(typed_text(&input)?)?
    } else if let Ok(text) = serde_json::from_str::<String>(&input) {
        cipher.encrypt(&text)?
    } else {
        encrypt_json(args, keyring, &input)?
    };
    print(token + "\n").map(|()| Exit::Done)
}

/// `echo` and editors add a line end, which would change a deterministic token.
fn typed_text(input: &str) -> Result<&str, Failure> {
    let text = input.strip_suffix("\r\n").or_else(|| input.strip_suffix('\n')).unwrap_or(input);
    if text.is_empty() {
        // It is far more often an unset variable than a value.
        return Err(Failure::new(Exit::Input, "standard input is empty")
            .hint("to encrypt the empty text, give \"\" with --json"));
    }
    Ok(text)
}

/// Rules keep the order of members and every digit of a number, which a parsed value would not.
fn encrypt_json(args: &Encrypt, keyring: Keyring, json: &str) -> Result<String, Failure> {
    let rule =
        json!({ "$": { "encrypt": { "label": args.label, "deterministic": args.deterministic } } });
    let rules = Rules::from_json(rule.to_string().as_bytes())?;
    let protected = args.keys.context(keyring).run(|| rules.protect_json(json.as_bytes()))?;
    serde_json::from_slice(&protected).map_err(|_| {
        Failure::new(Exit::Input, "null has no token: an encrypted field leaves it null")
    })
}

pub(super) fn decrypt(args: &Decrypt) -> Result<Exit, Failure> {
    let cipher = args.keys.cipher(&args.keys.source.load()?, &args.label);
    let value: Box<RawValue> = cipher.decrypt(&read_token(args.token.as_deref())?.text)?;
    let text = serde_json::from_str::<String>(value.get()).ok().filter(|_| !args.json);
    print(format_args!("{}\n", text.as_deref().unwrap_or(value.get()))).map(|()| Exit::Done)
}

pub(super) fn inspect(args: &Inspect) -> Result<Exit, Failure> {
    let keyring = match args.keys.load() {
        Err(error) if error.kind() == ErrorKind::NoKey => None,
        keyring => Some(keyring?),
    };
    let token = match &args.subjects[..] {
        paths if args.count => return count(paths, keyring.as_ref()),
        [] => read_token(None)?,
        [pasted] => read_token(Some(&pasted.to_string_lossy()))?,
        _ => {
            return Err(Failure::new(Exit::Usage, "there is one argument too many")
                .hint("--count reads any number of files"));
        }
    };
    let length = counted(token.value_length as u64, "byte");
    print(format_args!("version: 1\nkey id:  {}\nlength:  {length} of JSON\n", token.key_id))?;
    let Some(keyring) = keyring else { return Ok(Exit::Done) };
    let standing = Standing::of(token.key_id, &keyring);
    print(format_args!("key:     {standing}\n"))?;
    Ok(if standing == Standing::Unknown { Exit::Finding } else { Exit::Done })
}

fn read_token(argument: Option<&str>) -> Result<Token, Failure> {
    match argument {
        None | Some("-") => Token::from_pasted(&Input::Stdin.text()?),
        Some(pasted) => Token::from_pasted(pasted),
    }
}
