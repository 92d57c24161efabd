//! IBM's structure mapping, in bits.
//!
//! Members are paired from the first on. The second of a pair goes to the first place that suits
//! it, and the first then moves towards it as far as its own alignment allows. So padding tends to
//! fall before a structure, which need not start on the boundary of its strictest member.

use super::storage::{Packing, Scalar};
use crate::model::{Error, Result};

const BYTE: u64 = 8;
const DOUBLEWORD: u64 = 64;
/// Far beyond any real storage, and far enough below `u64::MAX` that sums of two cannot overflow.
const MOST_BITS: u64 = 1 << 53;

/// Something to be placed: a scalar, an array, or members that are already mapped.
#[derive(Clone, Copy, Debug)]
pub struct Unit {
    pub bits: Option<u64>,
    /// `None` when even that is not known.
    boundary: Option<u64>,
    /// How far past its boundary it starts.
    pub phase: u64,
}

fn bounded(bits: Option<u64>) -> Result<u64> {
    bits.filter(|bits| *bits <= MOST_BITS)
        .ok_or_else(|| Error::invalid("the limit of 1 PiB for a size is passed"))
}

impl Unit {
    pub const UNKNOWN: Self = Self { bits: None, boundary: None, phase: 0 };

    /// `aligned` is what the scalar or a structure around it says.
    pub fn scalar(scalar: &Scalar, aligned: Option<bool>) -> Self {
        let boundary = match (scalar.packing, aligned) {
            (Packing::Area, _) | (Packing::Coded, None) | (_, Some(true)) => scalar.boundary * BYTE,
            (Packing::Bits, _) => 1,
            _ => BYTE,
        };
        let bits = scalar.bits.map(|bits| bits.next_multiple_of(boundary.min(BYTE)));
        let is_known = bits.is_some() || scalar.packing != Packing::Coded || boundary == BYTE;
        Self { bits, boundary: is_known.then_some(boundary), phase: 0 }
    }

    /// As an element of an array, which is padded so that the next one is aligned too.
    pub fn padded(self) -> Self {
        let bits = self.bits.zip(self.boundary).map(|(bits, to)| bits.next_multiple_of(to));
        Self { bits, ..self }
    }

    pub fn times(self, count: Option<u64>) -> Result<Self> {
        let bits = self.bits.zip(count).map(|(bits, count)| bounded(bits.checked_mul(count)));
        Ok(Self { bits: bits.transpose()?, ..self })
    }

    /// The bytes that it touches.
    pub fn bytes(self) -> Option<u64> {
        Some((self.phase % BYTE + self.bits?).div_ceil(BYTE))
    }

    /// The pair, and where `second` starts in it.
    pub fn followed_by(self, second: Self) -> Result<(Self, Option<u64>)> {
        let (Some(bits), Some(own), Some(other)) = (self.bits, self.boundary, second.boundary)
        else {
            // What follows an unknown length can move the whole, unless it fits on any byte.
            let boundary = self.boundary.filter(|_| second.boundary.is_some_and(|it| it <= BYTE));
            return Ok((Self { bits: None, boundary, ..self }, None));
        };
        let padding = (second.phase + DOUBLEWORD - (self.phase + bits) % DOUBLEWORD) % other;
        let shift = padding - padding % own;
        let offset = bits + padding - shift;
        let bits = second.bits.map(|bits| bounded(Some(offset + bits))).transpose()?;
        let boundary = own.max(other);
        let phase = (self.phase + shift) % boundary;
        Ok((Self { bits, boundary: Some(boundary), phase }, Some(offset)))
    }

    /// A union so far with one more member, and where that starts: past the union's boundary by
    /// its own phase, so that members need not start together.
    pub fn overlaid_by(union: Option<Self>, member: Self) -> (Self, Option<u64>) {
        let union = union.unwrap_or(Self { bits: Some(0), boundary: Some(1), phase: 0 });
        let bits = union.bits.zip(member.bits).map(|(all, one)| all.max(member.phase + one));
        let boundary = union.boundary.zip(member.boundary).map(|(all, one)| all.max(one));
        (Self { bits, boundary, phase: 0 }, member.boundary.map(|_| member.phase))
    }
}
