//! Functions. One is lowered when it is called, once for each binding of its reference parameters.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::assign::Contents;
use super::expr::Operand;
use super::place::{Place, Store};
use super::scope::{Entity, Viewpoint};
use super::types::{Qualified, Type};
use super::{Lowering, Touches, build};
use crate::import::errors::{Result, mistyped, unsupported};
use crate::import::limits::{CALL_DEPTH, DEPTH};
use crate::import::program::ast::{BaseType, Expr, Function, Ident, Parameter, Statement};
use crate::model::{Expr as Code, FunctionId, Operator};
use crate::source::{self, Diagnostic, Span};

const FLOATING_POINT_FUNCTIONS: &str = "acos acosh asin asinh atan atan2 atanh cbrt ceil copysign cos cosh erf erfc \
    exp exp2 expm1 fabs fdim fint floor fma fmax fmin fmod fpclassify hypot ilogb isfinite isinf isnan isnormal \
    isunordered ldexp lgamma ln log log10 log1p log2 logb nextafter pow round signbit sin sinh sqrt tan tanh tgamma trunc";

pub struct Callable {
    /// A template's function is declared anew for each process.
    id: usize,
    written: Rc<Function>,
    parameters: Vec<Qualified>,
    result: Option<Type>,
    viewpoint: Viewpoint,
}

/// For each parameter, the place that it refers to, with its subscripts blanked. `None` if it is passed by value.
type Bindings = Vec<Option<Place>>;

struct Instance {
    id: FunctionId,
    /// The locals for each leaf of a value parameter, and for each subscript of a reference parameter, in order.
    inputs: Vec<u32>,
    /// Where an array or a struct is returned.
    output: Option<Place>,
    touches: Touches,
}

#[derive(Default)]
pub struct Calls {
    declared: usize,
    instances: FxHashMap<(usize, Bindings), Rc<Instance>>,
    /// The functions that are being lowered, each with its `output`.
    open: Vec<(Rc<Callable>, Option<Place>)>,
}

impl Calls {
    pub fn in_function(&self) -> bool {
        !self.open.is_empty()
    }
}

pub fn check_arity(name: &Ident, wanted: usize, given: usize) -> Result<()> {
    if wanted == given {
        return Ok(());
    }
    let message = format!("`{}` takes {wanted} argument{}, not {given}", name.text, if wanted == 1 { "" } else { "s" });
    Err(Diagnostic::new(source::Code::Arity, name.span, message))
}

impl Lowering {
    pub(super) fn declare_function(&mut self, written: &Rc<Function>) -> Result<()> {
        let parameters = written.parameters.iter().map(|each| self.parameter_type(each)).collect::<Result<_>>()?;
        let result = match written.result.base {
            BaseType::Void => None,
            _ if written.body.iter().any(Statement::always_returns) => Some(self.resolve_type(&written.result)?.of),
            _ => return Err(mistyped(written.name.span, "this function can end without a `return`; add one")),
        };
        self.calls.declared += 1;
        let (id, viewpoint) = (self.calls.declared, self.viewpoint());
        let callable = Callable { id, written: written.clone(), parameters, result, viewpoint };
        self.scopes.define(&written.name, Entity::Function(Rc::new(callable)))
    }

    pub(super) fn parameter_type(&mut self, parameter: &Parameter) -> Result<Qualified> {
        let base = self.resolve_type(&parameter.of)?;
        Ok(Qualified { of: self.with_dimensions(&base.of, &parameter.declarator.dimensions)?, ..base })
    }

    pub(super) fn call(&mut self, name: &Ident, arguments: &[Expr], span: Span) -> Result<Operand> {
        let callable = match self.scopes.find(&name.text) {
            Some((Entity::Function(callable), _)) => callable.clone(),
            Some(_) => return Err(mistyped(name.span, format!("`{}` is not a function", name.text))),
            None => return self.call_built_in(name, arguments),
        };
        check_arity(name, callable.parameters.len(), arguments.len())?;
        let (passed, touches) = self.observe(|this| {
            let parameters = callable.written.parameters.iter().zip(&callable.parameters).zip(arguments);
            parameters.map(|((written, of), argument)| this.pass(written, of, argument)).collect::<Result<Vec<_>>>()
        })?;
        let (bindings, passed): (Bindings, Vec<Contents>) = passed.into_iter().unzip();
        let instance = self.instance(&callable, bindings, name.span)?;
        CALL_DEPTH.check(instance.touches.call_depth, name.span)?;
        self.touches.include(instance.touches);

        // An argument that calls a function might call this one, and overwrite the inputs that are already set.
        let count = instance.inputs.len() as u32;
        let waiting = if touches.call_depth > 0 && count > 1 { Some(self.fresh_locals(count, span)?) } else { None };
        let mut slots = waiting.map_or(instance.inputs.clone(), |first| (first..first + count).collect()).into_iter();
        let mut code = Vec::new();
        for Contents { setup, leaves } in passed {
            code.extend(setup);
            code.extend(leaves.into_iter().zip(&mut slots).map(|(leaf, slot)| build::write_local(slot, leaf)));
        }
        if let Some(first) = waiting {
            let moves = instance.inputs.iter().zip(first..);
            code.extend(moves.map(|(&input, slot)| build::write_local(input, build::read_local(slot))));
        }
        code.push(Code::Call(instance.id));

        Ok(match (&callable.result, &instance.output) {
            (None, _) => Operand::Nothing(build::sequence(code)),
            (Some(_), None) => Operand::Number(build::sequence(code)),
            (Some(_), Some(output)) => {
                let kept = self.local(output.of.clone(), span)?;
                code.push(self.copy(&kept, Operand::Place(output.clone()), span)?);
                Operand::Place(Place { read_only: true, setup: code, ..kept })
            }
        })
    }

    fn call_built_in(&mut self, name: &Ident, arguments: &[Expr]) -> Result<Operand> {
        let is_open = |(callable, _): &(Rc<Callable>, _)| callable.written.name.text == name.text;
        match &*name.text {
            "abs" => {
                check_arity(name, 1, arguments.len())?;
                let slot = self.fresh_locals(1, name.span)?;
                let value = build::write_local(slot, self.value(&arguments[0])?);
                let negated = build::binary(Operator::Subtract, Code::number(0), build::read_local(slot));
                Ok(Operand::Number(build::binary(Operator::Maximum, value, negated)))
            }
            _ if self.calls.open.iter().any(is_open) => {
                Err(unsupported(name.span, "recursive functions", "use a loop"))
            }
            text if text.split('_').next() == Some("random") => {
                Err(unsupported(name.span, "stochastic features such as random numbers", "use `select`"))
            }
            text if FLOATING_POINT_FUNCTIONS.split(' ').any(|function| function == text) => {
                Err(unsupported(name.span, "doubles and the functions on them", "use integers"))
            }
            _ => Err(self.scopes.unknown(name, "function")),
        }
    }

    /// What the parameter refers to, if anything, and the values for its inputs.
    fn pass(&mut self, written: &Parameter, wanted: &Qualified, argument: &Expr) -> Result<(Option<Place>, Contents)> {
        let operand = self.operand(argument)?;
        let Some(mut place) = referent(written, wanted, &operand, argument.span)? else {
            let Contents { setup, leaves } = self.contents(&wanted.of, operand, argument.span)?;
            let leaves = wanted.of.leaves().into_iter().zip(leaves).map(|(leaf, value)| leaf.admit(value)).collect();
            return Ok((None, Contents { setup, leaves }));
        };
        let subscripts = place.address.subscripts.iter_mut().map(|subscript| {
            let index = std::mem::replace(&mut subscript.index, Code::number(0));
            build::within(subscript.low, subscript.low + (subscript.count - 1) as i32, index)
        });
        let contents = Contents { leaves: subscripts.collect(), setup: std::mem::take(&mut place.setup) };
        Ok((Some(place), contents))
    }

    fn instance(&mut self, callable: &Rc<Callable>, bindings: Bindings, span: Span) -> Result<Rc<Instance>> {
        let key = (callable.id, bindings);
        if let Some(known) = self.calls.instances.get(&key) {
            return Ok(known.clone());
        }
        CALL_DEPTH.check(self.calls.open.len() + 1, span)?;
        DEPTH.check(self.depth, span)?;
        self.calls.open.push((callable.clone(), None));
        let instance = self.seen_from(callable.viewpoint, |this| this.lower_function(callable, &key.1));
        self.calls.open.pop();
        let instance = Rc::new(instance?);
        self.calls.instances.insert(key, instance.clone());
        Ok(instance)
    }

    fn lower_function(&mut self, callable: &Callable, bindings: &Bindings) -> Result<Instance> {
        let mut inputs = Vec::new();
        for ((written, wanted), binding) in callable.written.parameters.iter().zip(&callable.parameters).zip(bindings) {
            let name = &written.declarator.name;
            let mut place = binding.clone().map_or_else(|| self.local(wanted.of.clone(), name.span), Ok)?;
            if binding.is_none() {
                inputs.extend(place.address.first..place.address.first + place.of.size);
            }
            for subscript in &mut place.address.subscripts {
                let slot = self.fresh_locals(1, name.span)?;
                subscript.index = build::read_local(slot);
                inputs.push(slot);
            }
            self.scopes.define(name, Entity::Place(Place { read_only: wanted.constant, ..place }))?;
        }
        let compound = callable.result.clone().filter(|result| result.leaf().is_none());
        let output = compound.map(|result| self.local(result, callable.written.name.span)).transpose()?;
        self.calls.open.last_mut().into_iter().for_each(|(_, open)| open.clone_from(&output));

        let (body, touches) = self.observe(|this| this.block(&callable.written.body))?;
        self.model.functions.push(without_last_return(body));
        let touches = Touches { local_scope: None, call_depth: touches.call_depth + 1, ..touches };
        Ok(Instance { id: FunctionId::from(self.model.functions.len() - 1), inputs, output, touches })
    }

    pub(super) fn leave(&mut self, value: Option<&Expr>, span: Span) -> Result<Code> {
        let (callable, output) = self.calls.open.last().cloned().expect("`return` is parsed only inside a function");
        let result = match (value, callable.result.as_ref().map(Type::leaf), output) {
            (None, None, _) => Code::number(0),
            (Some(value), Some(Some(leaf)), _) if leaf.is_number() => leaf.admit(self.value(value)?),
            (Some(value), _, Some(output)) => {
                let source = self.operand(value)?;
                self.copy(&output, source, value.span)?
            }
            _ => return Err(mistyped(span, "this `return` does not fit the function's result type")),
        };
        Ok(Code::Return(Box::new(result)))
    }
}

/// The place that a parameter of a function or a template is bound to, or `None` if it takes a copy.
pub fn referent(written: &Parameter, wanted: &Qualified, argument: &Operand, span: Span) -> Result<Option<Place>> {
    let is_data = wanted.of.first_leaf().is_number();
    match argument {
        _ if is_data && !written.by_reference => Ok(None),
        Operand::Place(place) if place.of.is_like(&wanted.of) && (wanted.constant || !place.read_only) => {
            Ok(Some(place.clone())
                .filter(|place| !matches!(place.store, Store::Constants(_)) || place.of.leaf().is_none()))
        }
        Operand::Number(_) if is_data && wanted.constant => Ok(None),
        _ => {
            let name = &written.declarator.name.text;
            Err(mistyped(span, format!("`{name}` is a reference, and needs a variable, clock or channel of its type")))
        }
    }
}

/// A function yields the value of its last statement anyway, and more quickly.
fn without_last_return(body: Code) -> Code {
    match body {
        Code::Return(value) => *value,
        Code::Sequence(mut parts) => {
            let last = parts.pop().map(without_last_return);
            build::sequence(parts.into_iter().chain(last))
        }
        _ => body,
    }
}
