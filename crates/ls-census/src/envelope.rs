//! The bytes of a part: a magic string, a format version, the contents, and a checksum of all that.

use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

use crate::PartFault;

const MAGIC: &[u8; 8] = b"LSCENSUS";
const FORMAT_VERSION: u32 = 1;

/// Far more than any part needs.
pub(crate) const MAX_BYTES: usize = 1 << 24;

pub(crate) fn seal(contents: &impl Serialize) -> Vec<u8> {
    let mut bytes = [&MAGIC[..], &FORMAT_VERSION.to_le_bytes()].concat();
    bincode::serde::encode_into_std_write(contents, &mut bytes, bincode::config::standard())
        .expect("writing to memory cannot fail");
    let checksum = Sha256::digest(&bytes);
    bytes.extend(checksum);
    bytes
}

pub(crate) fn open<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, PartFault> {
    if !bytes.starts_with(MAGIC) {
        return Err(PartFault::NotAPart);
    }
    let (sealed, checksum) = bytes.split_last_chunk::<32>().ok_or(PartFault::Damaged)?;
    if Sha256::digest(sealed)[..] != checksum[..] {
        return Err(PartFault::Damaged);
    }
    let after_magic = sealed.get(MAGIC.len()..).and_then(<[u8]>::split_first_chunk);
    let (version, contents) = after_magic.ok_or(PartFault::Damaged)?;
    if u32::from_le_bytes(*version) != FORMAT_VERSION {
        return Err(PartFault::FormatVersion(u32::from_le_bytes(*version)));
    }
    let config = bincode::config::standard().with_limit::<MAX_BYTES>();
    match bincode::serde::decode_from_slice(contents, config) {
        Ok((value, used)) if used == contents.len() => Ok(value),
        _ => Err(PartFault::Damaged),
    }
}
