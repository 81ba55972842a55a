//! The bytes of a stored file: a magic string, a format version, the contents, and a checksum of
//! all that.

use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

use crate::fault::PartFault;

/// One kind of file, of at most `MAX_BYTES`.
pub(crate) struct Envelope<const MAX_BYTES: usize> {
    pub magic: &'static [u8; 8],
    pub version: u32,
}

impl<const MAX_BYTES: usize> Envelope<MAX_BYTES> {
    pub fn max_bytes(&self) -> u64 {
        MAX_BYTES as u64
    }

    pub fn seal(&self, contents: &impl Serialize) -> Vec<u8> {
        let mut bytes = [&self.magic[..], &self.version.to_le_bytes()].concat();
        bincode::serde::encode_into_std_write(contents, &mut bytes, bincode::config::standard())
            .expect("writing to memory cannot fail");
        let checksum = Sha256::digest(&bytes);
        bytes.extend(checksum);
        bytes
    }

    /// The format version of a file that is whole.
    pub fn version_of(&self, bytes: &[u8]) -> Result<u32, PartFault> {
        Ok(self.unseal(bytes)?.0)
    }

    pub fn open<T: DeserializeOwned>(&self, bytes: &[u8]) -> Result<T, PartFault> {
        let (version, contents) = self.unseal(bytes)?;
        if version != self.version {
            return Err(PartFault::FormatVersion(version));
        }
        let config = bincode::config::standard().with_limit::<MAX_BYTES>();
        match bincode::serde::decode_from_slice(contents, config) {
            Ok((value, used)) if used == contents.len() => Ok(value),
            _ => Err(PartFault::Damaged),
        }
    }

    fn unseal<'a>(&self, bytes: &'a [u8]) -> Result<(u32, &'a [u8]), PartFault> {
        if !bytes.starts_with(self.magic) {
            return Err(PartFault::NotAPart);
        }
        let (sealed, checksum) = bytes.split_last_chunk::<32>().ok_or(PartFault::Damaged)?;
        if Sha256::digest(sealed)[..] != checksum[..] {
            return Err(PartFault::Damaged);
        }
        let after_magic = sealed.get(self.magic.len()..).and_then(<[u8]>::split_first_chunk);
        let (version, contents) = after_magic.ok_or(PartFault::Damaged)?;
        Ok((u32::from_le_bytes(*version), contents))
    }
}
