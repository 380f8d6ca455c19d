use super::shelf::Candidate;
use super::{Kind, Piece, Stock};
use crate::error::Result;
use std::collections::BTreeSet;
use std::rc::Rc;

/// What an asset's cost rises by if it is of a class below the one asked for, or only of the one above.
const NARROWER: f64 = 0.35;
const BROADER: f64 = 0.2;
/// One of the class above must fit at least this well, or it is some other thing.
const MAX_BROADER_MISFIT: f64 = 0.3;
/// What it falls by if it is of the scene's main pack or of its style, and at most by chance: usually, and where variety is wanted.
const SAME_PACK: f64 = 0.2;
const IN_STYLE: f64 = 1.0;
const CHANCE: [f64; 2] = [0.2, 0.6];
/// A guessed size is brought within this factor of the typical one.
const PLAUSIBLE: f64 = 1.15;
/// So much it is stretched along one axis before the others follow.
const STRETCH: f64 = 1.2;

/// Of a stand-in, where variety is wanted.
const COLOURINGS: usize = 6;

/// What a recipe asks for.
pub(crate) struct Wish<'a> {
    pub(crate) kind: &'a Kind,
    /// An asset must be in each of these.
    pub(crate) filters: &'a [Rc<BTreeSet<String>>],
    /// The width, height and depth that it must have.
    pub(crate) size: [Option<f64>; 3],
    /// The assets to prefer, and the packs of those chosen so far.
    pub(crate) style: Option<&'a BTreeSet<String>>,
    pub(crate) packs: &'a [String],
    /// Whether an asset that is known only as the class above will not do.
    pub(crate) is_strict: bool,
}

/// A model at the size at which it is used.
#[derive(Clone, Debug)]
pub(crate) struct Chosen {
    pub(crate) piece: Rc<Piece>,
    pub(crate) size: [f64; 3],
    pub(crate) pack: Option<String>,
}

impl Chosen {
    pub(crate) fn scale(&self) -> [f64; 3] {
        [0, 1, 2].map(|axis| self.size[axis] / self.piece.size[axis])
    }

    /// In its own proportions.
    pub(crate) fn as_tall_as(&self, height: f64) -> Self {
        Self { size: self.piece.size, ..self.clone() }.scaled(height / self.piece.size[1])
    }

    pub(crate) fn scaled(&self, factor: f64) -> Self {
        Self { size: self.size.map(|side| side * factor), ..self.clone() }
    }

    /// In its own proportions, as large as fits a width and a depth.
    pub(crate) fn fitted(&self, [width, depth]: [f64; 2]) -> Self {
        let own = self.piece.size;
        Self { size: own, ..self.clone() }.scaled((width / own[0]).min(depth / own[2]))
    }
}

/// For each axis, the logarithm of a size over another. A thin side counts as a tenth of the longest.
fn log_ratios(size: [f64; 3], other: [f64; 3]) -> [f64; 3] {
    let padded = |size: [f64; 3]| size.map(|side| side.max(0.1 * size[0].max(size[1]).max(size[2])).max(1e-9));
    [0, 1, 2].map(|axis| (padded(size)[axis] / padded(other)[axis]).ln())
}

impl<'a> Wish<'a> {
    pub(crate) fn any(kind: &'a Kind) -> Self {
        Self { kind, filters: &[], size: [None; 3], style: None, packs: &[], is_strict: false }
    }

    fn ideal(&self) -> Option<[f64; 3]> {
        self.kind.size.map(|typical| self.sized(typical))
    }

    /// Other proportions count in full, and another scale by half, since that can be mended.
    fn misfit(&self, size: [f64; 3]) -> f64 {
        let Some(ratios) = self.ideal().map(|ideal| log_ratios(size, ideal)) else { return 0.0 };
        let mean = ratios.iter().sum::<f64>() / 3.0;
        (ratios.iter().map(|ratio| (ratio - mean / 2.0).powi(2)).sum::<f64>() / 3.0).sqrt()
    }

    fn plausible(&self, candidate: &Candidate, typical: Option<[f64; 3]>) -> [f64; 3] {
        let Some(typical) = typical.filter(|_| !candidate.is_size_sure) else { return candidate.size };
        let excess = (log_ratios(candidate.size, typical).iter().sum::<f64>() / 3.0).exp();
        candidate.size.map(|side| side * excess.clamp(1.0 / PLAUSIBLE, PLAUSIBLE) / excess)
    }

    /// With the sides that are asked for. The others follow as far as they must.
    fn sized(&self, size: [f64; 3]) -> [f64; 3] {
        let longest = size[0].max(size[1]).max(size[2]);
        let is_thin = |axis: usize, wanted: f64| wanted.max(size[axis]) < 0.1 * longest;
        let factors = (0..3).filter_map(|axis| {
            self.size[axis].filter(|&wanted| !is_thin(axis, wanted)).map(|wanted| (wanted / size[axis].max(1e-3)).ln())
        });
        let mean = (factors.clone().sum::<f64>() / factors.count().max(1) as f64).exp();
        [0, 1, 2]
            .map(|axis| self.size[axis].unwrap_or(size[axis] * mean / mean.clamp(1.0 / STRETCH, STRETCH)).max(1e-3))
    }

    fn main_pack(&self) -> Option<&String> {
        self.packs.iter().rev().max_by_key(|pack| self.packs.iter().take(50).filter(|other| other == pack).count())
    }
}

impl Stock {
    /// The asset that answers best, give or take some chance, or else a stand-in.
    pub(crate) fn choose(&self, wish: &Wish, is_varied: bool, random: &mut fastrand::Rng) -> Result<Chosen> {
        let (iri, main_pack) = (wish.kind.iri(), wish.main_pack());
        // Few dining tables are called so. A class with no size of its own, such as furniture, says too little.
        let parent =
            wish.kind.lineage.get(1).filter(|parent| !wish.is_strict && self.classes.own_size(parent).is_some());
        let (members, relatives) =
            (self.members(iri)?, parent.map(|parent| self.members(parent)).transpose()?.unwrap_or_default());
        let broader =
            relatives.iter().filter(|own| Some(&own.class) == parent && wish.misfit(own.size) < MAX_BROADER_MISFIT);
        let all = members
            .iter()
            .map(|own| (own, if own.class == iri { 0.0 } else { NARROWER }))
            .chain(broader.map(|own| (own, BROADER)));
        let cost = |(own, kinship): (&Candidate, f64)| {
            let liking = SAME_PACK * f64::from(main_pack == Some(&own.pack))
                + IN_STYLE * f64::from(wish.style.is_some_and(|ids| ids.contains(&own.id)));
            wish.misfit(own.size) + kinship - liking
        };
        let allowed = all.filter(|(own, _)| wish.filters.iter().all(|ids| ids.contains(&own.id)));
        let best = allowed
            .map(|own| (cost(own) - CHANCE[usize::from(is_varied)] * random.f64(), own))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, (own, kinship))) = best else {
            let piece = self.stand_in(wish.kind, if is_varied { random.usize(..COLOURINGS) } else { 0 })?;
            return Ok(Chosen { size: wish.sized(piece.size), piece, pack: None });
        };
        let typical = if kinship == NARROWER { self.classes.kind(&own.class).size } else { wish.kind.size };
        let piece = self.pieces.recall(&own.id, || Piece::of_asset(&self.library, &own.id))?;
        Ok(Chosen { piece, size: wish.sized(wish.plausible(own, typical)), pack: Some(own.pack.clone()) })
    }
}
