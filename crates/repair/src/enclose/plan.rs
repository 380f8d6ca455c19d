use super::holes::{Hole, find_holes};
use super::thicken::thicken;
use crate::Step;
use crate::draft::{Draft, Origin, SLIVER, Shells};
use crate::fidelity::Fidelity;
use crate::report::Log;
use crate::unite::{Tangled, Touching, denoise, unite};
use rustc_hash::FxHashSet;
use shapewright_mesh::{Bvh, FaceId};

/// A shell whose caps would have this share of its own area is nearly flat, and so a sheet.
const FLAT: f64 = 0.8;
/// In a sheet, a hole up to this share of its area is damage, and a larger one is meant.
const PINHOLE: f64 = 0.002;
/// The share of the solid's surface that may be caps in plain view, far from the model.
const MAX_ADDED: f64 = 0.07;
/// The share of the visible surface that caps may hide.
const MAX_LOST: f64 = 0.012;
/// A loose sheet below this share of the model may be a crumb in a hole.
const CRUMB: f64 = 0.01;
const MAX_ROUNDS: usize = 4;

/// Makes one solid of an oriented manifold with boundary.
///
/// Whether an open shell is a body with holes or a sheet shows only among the others: a sleeve's caps vanish within
/// the arm, while a bowl's would close it. So every shell that is not flat is tried with caps. Those whose caps then
/// add too much surface, or hide too much, are thickened instead.
pub(crate) fn enclose(
    surface: &Draft,
    source: &Bvh,
    may_be_noisy: bool,
    diagonal: f64,
    log: &mut Log,
) -> Result<Draft, Tangled> {
    let mut plan = Plan::new(surface.clone(), source.mesh().triangles().len(), diagonal);
    let mut round = 0;
    loop {
        round += 1;
        let mut steps = log.clone();
        let mut closed = plan.close(&mut steps);
        let mut touching = Touching::UniteAgain;
        if may_be_noisy && let Some(denoised) = denoise(&closed, diagonal) {
            steps.note(Step::Simplify, closed.triangles.len() - denoised.triangles.len());
            closed = denoised;
            touching = Touching::Keep;
        }
        let solid = unite(&closed, touching, diagonal, &mut steps)?;
        if round == MAX_ROUNDS || !plan.revise(&closed, &solid, source) {
            *log = steps;
            return Ok(solid);
        }
    }
}

struct Plan {
    surface: Draft,
    shells: Shells,
    shell_of_source: Vec<u32>,
    /// Each with its shell and its area.
    holes: Vec<(Hole, usize, f64)>,
    is_sheet: Vec<bool>,
    is_inside_out: Vec<bool>,
    is_crumb: Vec<bool>,
    diagonal: f64,
}

impl Plan {
    fn new(mut surface: Draft, source_count: usize, diagonal: f64) -> Self {
        let shells = surface.shells();
        let mut capped: Vec<(f64, f64)> = shells.all.iter().map(|shell| (0.0, shell.volume)).collect();
        let mut holes = Vec::new();
        for hole in find_holes(&mut surface, &shells) {
            let shell = shells.of_face[hole.beside.index()] as usize;
            let area = hole.cap.iter().map(|&triangle| surface.cross(triangle).norm() / 2.0).sum();
            let volume = |&triangle: &[u32; 3]| {
                (surface.corners(triangle)[0] - shells.all[shell].anchor).dot(&surface.cross(triangle)) / 6.0
            };
            capped[shell] = (capped[shell].0 + area, capped[shell].1 + hole.cap.iter().map(volume).sum::<f64>());
            holes.push((hole, shell, area));
        }
        let mut shell_of_source = vec![0; source_count];
        surface
            .origins
            .iter()
            .zip(&shells.of_face)
            .for_each(|(origin, &shell)| shell_of_source[origin.source.index()] = shell);
        let is_flat = |(shell, &(caps, volume)): (&crate::draft::Shell, &(f64, f64))| {
            caps > FLAT * shell.area || volume.abs() <= SLIVER * diagonal * shell.area
        };
        let is_sheet: Vec<bool> = shells.all.iter().zip(&capped).map(is_flat).collect();
        Self {
            is_crumb: crumbs(&surface, &shells, &is_sheet, &holes),
            is_inside_out: capped.iter().map(|(_, volume)| *volume < 0.0).collect(),
            surface,
            shells,
            shell_of_source,
            holes,
            is_sheet,
            diagonal,
        }
    }

    /// All shells closed, and facing outwards.
    fn close(&self, log: &mut Log) -> Draft {
        let (mut closed, mut shell_of_face) = (self.surface.clone(), self.shells.of_face.clone());
        for (hole, shell, area) in &self.holes {
            if !self.is_sheet[*shell] || *area < PINHOLE * self.shells.all[*shell].area {
                hole.cap.iter().for_each(|&triangle| {
                    closed.push(triangle, Origin { is_cap: true, ..self.surface.origins[hole.beside.index()] })
                });
                shell_of_face.resize(closed.triangles.len(), *shell as u32);
                log.note(Step::FillHoles, 1);
            }
        }
        let turns = |shell: u32| self.is_inside_out[shell as usize] && !self.is_sheet[shell as usize];
        closed
            .triangles
            .iter_mut()
            .zip(&shell_of_face)
            .filter(|(_, shell)| turns(**shell))
            .for_each(|(triangle, _)| triangle.swap(1, 2));
        log.note(Step::Orient, self.shells.of_face.iter().filter(|&&shell| turns(shell)).count());
        let faces_of = |which: &dyn Fn(usize) -> bool| {
            shell_of_face.iter().map(|&shell| which(shell as usize)).collect::<Vec<bool>>()
        };
        let is_thickened = |shell: usize| self.is_sheet[shell] && !self.is_crumb[shell];
        let (count, mut sheets) =
            ((0..self.is_sheet.len()).filter(|&shell| is_thickened(shell)).count(), Draft::default());
        if count > 0 {
            sheets = closed.clone();
            sheets.remove(&faces_of(&|shell| !is_thickened(shell)));
        }
        closed.remove(&faces_of(&|shell| self.is_sheet[shell]));
        closed.append(thicken(sheets, self.diagonal));
        log.note(Step::Thicken, count);
        log.note(
            Step::DropHidden,
            faces_of(&|shell| self.is_crumb[shell]).into_iter().filter(|&is_crumb| is_crumb).count(),
        );
        closed
    }

    /// Makes sheets of the shells that spoil the solid most, and tells whether there were any.
    fn revise(&mut self, closed: &Draft, solid: &Draft, source: &Bvh) -> bool {
        let shell = |source: FaceId| self.shell_of_source[source.index()] as usize;
        let fidelity = Fidelity::measure(source, &Bvh::new(&solid.mesh()), self.diagonal);
        let (mut added, mut lost) = (vec![0.0; self.is_sheet.len()], vec![0.0; self.is_sheet.len()]);
        fidelity.added.iter().for_each(|face| {
            added[shell(solid.origins[face.index()].source)] += fidelity.deviation.added / fidelity.added.len() as f64
        });
        if fidelity.deviation.lost > MAX_LOST {
            let mut caps = closed.clone();
            caps.remove(&closed.origins.iter().map(|origin| !origin.is_cap).collect::<Vec<_>>());
            let cap_mesh = caps.mesh();
            let tree = Bvh::new(&cap_mesh);
            for (point, view) in &fidelity.lost {
                // What no cap hides was lost because its own shell is partly inside out.
                let culprit = tree
                    .cast_ray(&point.position, view, f64::INFINITY)
                    .map_or(point.face, |(cap, _)| caps.origins[cap.index()].source);
                lost[shell(culprit)] += fidelity.deviation.lost / fidelity.lost.len() as f64;
            }
        }
        let before = self.is_sheet.clone();
        for (shares, allowed) in [(lost, MAX_LOST), (added, MAX_ADDED)] {
            let mut worst: Vec<usize> =
                (0..shares.len()).filter(|&shell| !self.is_sheet[shell] && shares[shell] > 0.0).collect();
            worst.sort_by(|&a, &b| shares[a].total_cmp(&shares[b]));
            let mut left: f64 = worst.iter().map(|&shell| shares[shell]).sum();
            while let Some(shell) = worst.pop_if(|_| left > allowed) {
                self.is_sheet[shell] = true;
                left -= shares[shell];
            }
        }
        self.is_sheet != before
    }
}

/// For each shell, whether it is a small sheet that hangs by all its corners in another's hole. The cap replaces it.
fn crumbs(surface: &Draft, shells: &Shells, is_sheet: &[bool], holes: &[(Hole, usize, f64)]) -> Vec<bool> {
    let total: f64 = shells.all.iter().map(|shell| shell.area).sum();
    let place = |&vertex: &u32| <[f64; 3]>::from(surface.positions[vertex as usize]).map(f64::to_bits);
    let small_holes = holes.iter().filter(|(_, shell, area)| !is_sheet[*shell] && *area < CRUMB * total);
    let on_rims: FxHashSet<[u64; 3]> = small_holes.flat_map(|(hole, ..)| hole.cap.as_flattened()).map(place).collect();
    let mut is_crumb: Vec<bool> =
        shells.all.iter().zip(is_sheet).map(|(shell, &is_sheet)| is_sheet && shell.area < CRUMB * total).collect();
    for (triangle, &shell) in surface.triangles.iter().zip(&shells.of_face) {
        is_crumb[shell as usize] =
            is_crumb[shell as usize] && triangle.iter().all(|vertex| on_rims.contains(&place(vertex)));
    }
    is_crumb
}
