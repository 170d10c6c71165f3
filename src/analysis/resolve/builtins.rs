//! Uses of the built-in names.

use super::Resolver;
use crate::analysis::builtins::Builtin;
use crate::source::Code;
use crate::syntax::ast::{Indexed, Set, SetKind};

impl Resolver<'_> {
    /// Takes a value that nothing declares for a built-in one, if there is one of that name.
    pub(super) fn builtin_value(&mut self, part: &Indexed) -> bool {
        let Some(builtin) = Builtin::named(&part.name.text) else { return false };
        let (name, given) = (builtin.name(), part.indices.len());
        let message = match builtin {
            Builtin::Bool => return false,
            // More likely a constant that is still to be declared.
            Builtin::Function(_) if given == 0 => return false,
            Builtin::Function(function) if given != function.parameters().len() => {
                arguments_mismatch(name, function.parameters(), given)
            }
            Builtin::Truth(_) if given > 0 => format!("`{name}` takes no index"),
            _ => {
                self.names.mention_builtin(part.name.span, builtin);
                return true;
            }
        };
        if self.lacks_model || self.doubts.may_be_declared(name) {
            self.is_tainted = true;
        } else {
            self.report.say(Code::Arity, part.span, message);
        }
        true
    }

    /// Takes the values of a variable for `bool`, if they are.
    pub(super) fn builtin_domain(&mut self, domain: &Set) -> bool {
        let SetKind::Named(name) = &domain.kind else { return false };
        let is_bool = Builtin::named(&name.text) == Some(Builtin::Bool) && self.find_value(&name.text).is_none();
        if is_bool {
            self.names.mention_builtin(name.span, Builtin::Bool);
        }
        is_bool
    }
}

pub(super) fn arguments_mismatch(name: &str, parameters: &[&str], given: usize) -> String {
    let takes = match parameters.len() {
        0 => "no arguments".to_owned(),
        1 => format!("1 argument ({})", parameters[0]),
        count => format!("{count} arguments ({})", parameters.join(", ")),
    };
    format!("`{name}` takes {takes}, but is given {given}")
}
