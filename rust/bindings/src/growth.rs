//! Branching growth.

use numpy::{PyReadonlyArray2, PyReadwriteArray1, PyReadwriteArray2};
use patternloom_core::growth::{self, Bias, Fan, Guide, NodeArrays, Plan, Point, Stage};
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
pub struct GuideRecord<'py> {
    factors: PyReadonlyArray2<'py, f64>,
    corner: Point,
    pitch: f64,
}

#[derive(FromPyObject)]
pub struct PlanRecord<'py> {
    stages: Vec<Bound<'py, PyAny>>,
    roots: PyReadonlyArray2<'py, f64>,
    walls: PyReadonlyArray2<'py, f64>,
    fan: Option<Bound<'py, PyAny>>,
    guide: Option<GuideRecord<'py>>,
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
pub fn grow(settings: Settings, plan: PlanRecord, key: Key, mut out: Outputs) -> PyResult<usize> {
    let plan = Plan {
        stages: &plan.stages.iter().map(stage).collect::<PyResult<Vec<_>>>()?,
        roots: arrays::records(&plan.roots)?,
        walls: arrays::records(&plan.walls)?,
        fan: plan.fan.as_ref().map(fan).transpose()?,
        guide: match &plan.guide {
            Some(GuideRecord { factors, corner, pitch }) => {
                Some(Guide { factors: arrays::grid(factors)?, corner: *corner, pitch: *pitch })
            }
            None => None,
        },
    };
    let out = NodeArrays {
        points: arrays::records_mut(&mut out.points)?,
        parents: arrays::slice_mut(&mut out.parents)?,
        births: arrays::slice_mut(&mut out.births)?,
        orders: arrays::slice_mut(&mut out.orders)?,
        alive: arrays::slice_mut(&mut out.alive)?,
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
