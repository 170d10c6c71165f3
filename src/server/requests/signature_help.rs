//! The parameters of the `def` or function whose arguments are being written.

use tower_lsp_server::ls_types::{
    Documentation, ParameterInformation, ParameterLabel, SignatureHelp, SignatureHelpParams, SignatureInformation,
};

use crate::ide;
use crate::server::session::Session;

pub fn handle(session: &Session, params: SignatureHelpParams) -> Option<SignatureHelp> {
    let (snapshot, offset) = super::cursor(session, params.text_document_position_params)?;
    let signature = ide::signature(snapshot.analysed(), offset)?;
    let column = |offset| session.abilities.encoding.length(&signature.label[..offset]);
    let parameters = signature.parameters.iter().map(|bytes| {
        let label = match session.abilities.parameter_offsets {
            true => ParameterLabel::LabelOffsets([column(bytes.start), column(bytes.end)]),
            false => ParameterLabel::Simple(signature.label[bytes.clone()].into()),
        };
        ParameterInformation { label, documentation: None }
    });
    let information = SignatureInformation {
        parameters: Some(parameters.collect()),
        label: signature.label,
        documentation: signature.documentation.map(Documentation::String),
        active_parameter: None,
    };
    let active_parameter = Some(signature.active as u32);
    Some(SignatureHelp { signatures: vec![information], active_signature: Some(0), active_parameter })
}
