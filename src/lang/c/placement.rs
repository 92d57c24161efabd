//! Where gcc puts the members of a struct on x86-64.

use super::types::{Alignment, Extent, Object};

/// Beyond any address space, and small enough to count in bits.
pub const LARGEST: u64 = 1 << 56;

/// Places members one after another. Once one is unknown, so are all that follow it.
pub struct Placement {
    is_union: bool,
    whole: Alignment,
    pack: Option<u64>,
    /// In bits.
    end: Option<u64>,
    boundary: u64,
}

impl Placement {
    pub fn new(is_union: bool, whole: Alignment, pack: Option<u8>) -> Self {
        let boundary = whole.boundary.unwrap_or(1);
        Self { is_union, whole, pack: pack.map(u64::from), end: Some(0), boundary }
    }

    pub fn lose_track(&mut self) {
        self.end = None;
    }

    /// The offset of the next member, in bytes.
    pub fn place(&mut self, member: &Object, extent: Option<Extent>) -> Option<u64> {
        let from = if self.is_union { Some(0) } else { self.end };
        let is_sure = !self.whole.is_doubtful && !member.alignment.is_doubtful;
        let bits = from
            .zip(extent)
            .filter(|_| is_sure)
            .and_then(|(from, extent)| self.fit(from, member, extent));
        self.end =
            self.end.zip(bits).map(|(end, (_, to))| end.max(to)).filter(|end| *end / 8 < LARGEST);
        bits.map(|(start, _)| start / 8).or(from.filter(|from| *from == 0))
    }

    /// The first bit of a member, and the bit after its last.
    fn fit(
        &mut self,
        from: u64,
        member: &Object,
        Extent { size, boundary }: Extent,
    ) -> Option<(u64, u64)> {
        let is_packed = self.whole.is_packed || member.alignment.is_packed;
        let pack = self.pack;
        let capped = |boundary: u64| pack.map_or(boundary, |pack| boundary.min(pack));
        let asked = member.alignment.boundary.map(capped);
        let Some(width) = member.width else {
            let boundary = if is_packed { 1 } else { capped(boundary) }.max(asked.unwrap_or(1));
            self.boundary = self.boundary.max(boundary);
            let start = from.next_multiple_of(8 * boundary);
            return Some((start, start + 8 * size));
        };
        let (width, unit) = (width.number().filter(|width| *width <= 8 * size)?, 8 * boundary);
        // `#pragma pack` does not hold back a field of no bits.
        let asked = if width == 0 { member.alignment.boundary } else { asked };
        let mut start = asked.map_or(from, |asked| from.next_multiple_of(8 * asked));
        let straddles = (start % unit + width).div_ceil(unit) > size / boundary;
        if width == 0 || (straddles && !is_packed && pack.is_none()) {
            start = start.next_multiple_of(unit);
        }
        if !member.name.is_empty() {
            let own = if is_packed && pack.is_none() { 1 } else { capped(boundary) };
            self.boundary = self.boundary.max(own).max(asked.unwrap_or(1));
        }
        Some((start, start + width))
    }

    pub fn finish(self) -> Option<Extent> {
        let size = self.end?.div_ceil(8).next_multiple_of(self.boundary);
        Some(Extent { size, boundary: self.boundary })
    }
}
