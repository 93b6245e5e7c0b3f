//! Branching growth.

use numpy::{PyReadonlyArray2, PyReadwriteArray1, PyReadwriteArray2};
use patternloom_core::growth::{self, Bias, Fan, Grown, Guide, Place, Plan, Stage};
use patternloom_core::random::Key;
use pyo3::prelude::*;

use crate::arrays;
use crate::records::record;
use crate::settings::Settings;

fn bias(from: Bound<PyAny>) -> PyResult<Bias> {
    Ok(record!(from => Bias { strength, heading, line }))
}

fn stage(from: &Bound<PyAny>) -> PyResult<Stage> {
    Ok(record!(from => Stage {
        after, centre, within, density_limit, branch_density_limit, persistence,
        branch_persistence, branch_angle, base_gap, apex_gap, wander, max_order, open_only;
        growth_bias: bias(from.getattr("growth_bias")?)?,
        branch_bias: bias(from.getattr("branch_bias")?)?
    }))
}

fn fan(from: &Bound<PyAny>) -> PyResult<Fan> {
    Ok(record!(from => Fan { after, pairs, angle }))
}

#[derive(FromPyObject)]
pub struct GuideParts<'py> {
    factors: PyReadonlyArray2<'py, f64>,
    corner: Place,
    pitch: f64,
}

#[derive(FromPyObject)]
pub struct PlanParts<'py> {
    stages: Vec<Bound<'py, PyAny>>,
    roots: PyReadonlyArray2<'py, f64>,
    walls: PyReadonlyArray2<'py, f64>,
    fan: Option<Bound<'py, PyAny>>,
    guide: Option<GuideParts<'py>>,
}

#[derive(FromPyObject)]
pub struct Outputs<'py> {
    points: PyReadwriteArray2<'py, f64>,
    parents: PyReadwriteArray1<'py, i64>,
    births: PyReadwriteArray1<'py, i32>,
    orders: PyReadwriteArray1<'py, i32>,
    alive: PyReadwriteArray1<'py, u8>,
}

#[pyfunction]
pub fn grow(settings: Settings, plan: PlanParts, key: Key, mut out: Outputs) -> PyResult<usize> {
    let plan = Plan {
        stages: &plan.stages.iter().map(stage).collect::<PyResult<Vec<_>>>()?,
        roots: arrays::records(&plan.roots)?,
        walls: arrays::records(&plan.walls)?,
        fan: plan.fan.as_ref().map(fan).transpose()?,
        guide: match &plan.guide {
            Some(GuideParts { factors, corner, pitch }) => {
                Some(Guide { factors: arrays::grid(factors)?, corner: *corner, pitch: *pitch })
            }
            None => None,
        },
    };
    let out = Grown {
        points: arrays::records_mut(&mut out.points)?,
        parents: arrays::flat_mut(&mut out.parents)?,
        births: arrays::flat_mut(&mut out.births)?,
        orders: arrays::flat_mut(&mut out.orders)?,
        alive: arrays::flat_mut(&mut out.alive)?,
    };
    settings.run(|runtime| growth::grow(runtime, &plan, key, out))
}

#[pyfunction]
pub fn link(
    settings: Settings,
    pieces: PyReadonlyArray2<f64>,
    tips: PyReadonlyArray2<f64>,
    mut out: PyReadwriteArray2<f64>,
) -> PyResult<usize> {
    let (pieces, tips) = (arrays::records(&pieces)?, arrays::records(&tips)?);
    let out = arrays::records_mut(&mut out)?;
    settings.run(|runtime| growth::link(runtime, pieces, tips, out))
}
