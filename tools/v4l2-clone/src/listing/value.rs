// SPDX-License-Identifier: GPL-2.0

//! The value that a control starts with.

use super::{complete::Gaps, fields::Printed};
use crate::{Control, Result, Type};
use v4l2_sys::{CTRL_FLAG_DYNAMIC_ARRAY, CTRL_FLAG_HAS_WHICH_MIN_MAX};

pub(super) fn fill(control: &mut Control, gaps: &mut Gaps<'_>) -> Result {
    match (control.type_, &gaps.entry.fields.value) {
        _ if !control.dims.is_empty() => fill_array(control, gaps),
        (Type::STRING, Some(Printed::Text(text))) => {
            control.payloads.current = [text, &[0][..]].concat()
        }
        (Type::STRING, _) => {
            control.payloads.current = vec![0];
            gaps.warn("no value is listed; using ''");
        }
        (Type::AREA | Type::RECT, _) => fill_geometry(control, gaps)?,
        (type_, _) if type_.is_struct() => {
            gaps.warn("the payload is not listed; using the type's default")
        }
        _ => fill_number(control, gaps)?,
    }
    Ok(())
}

fn fill_number(control: &mut Control, gaps: &mut Gaps<'_>) -> Result {
    let listed = match &gaps.entry.fields.value {
        Some(Printed::Number(number)) => Some(*number),
        // `0x0` reads as an area too.
        Some(Printed::Members(members)) if members == &[0, 0] => Some(0),
        _ => None,
    };
    let number = match listed {
        _ if !control.is_readable() => listed.unwrap_or(control.default),
        None if control.type_.has_payload() => {
            gaps.warn(format!(
                "no value and no dimensions are listed; using one element, {}",
                control.default
            ));
            control.default
        }
        _ => gaps.fill("value", listed, control.default),
    };

    let is_unsigned = control.type_.has_payload();
    let room = match control.type_.integer_bounds() {
        Some(bounds) if is_unsigned || control.type_ == Type::INTEGER64 => bounds,
        _ if control.type_ == Type::BITMASK => i32::MIN.into()..=u32::MAX.into(),
        _ => i32::MIN.into()..=i32::MAX.into(),
    };
    if listed.is_some() && !room.contains(&number) {
        return Err(control.remark(format!(
            "a control of type {} cannot hold the value {number}",
            control.type_
        )));
    }
    match control.type_ {
        _ if is_unsigned => control.payloads.current = control.type_.encode(number),
        Type::INTEGER64 => control.value = number,
        _ => control.value = (number as i32).into(),
    }
    Ok(())
}

fn fill_geometry(control: &mut Control, gaps: &mut Gaps<'_>) -> Result {
    let count = control.elem_size as usize / 4;
    // An area is the last two members of a rectangle.
    let encode = |members: &[i64]| -> Vec<u8> {
        let members = members[members.len() - count..].iter();
        members
            .flat_map(|&member| Type::U32.encode(member))
            .collect()
    };
    let smallest = encode(&[0, 0, 1, 1]);
    control.payloads.current = match &gaps.entry.fields.value {
        Some(Printed::Members(members)) if members.len() == count => {
            let (corner, size) = members.split_at(count - 2);
            if corner.iter().any(|&n| i32::try_from(n).is_err())
                || size.iter().any(|&n| u32::try_from(n).is_err())
            {
                return Err(control.remark(format!(
                    "a control of type {} cannot hold this value",
                    control.type_
                )));
            }
            encode(members)
        }
        _ => {
            gaps.warn("no value is listed; using 1x1");
            smallest.clone()
        }
    };
    control.payloads.default = control.payloads.current.clone();
    if control.flags & CTRL_FLAG_HAS_WHICH_MIN_MAX == 0 {
        gaps.warn("no default is listed; using the value");
    } else {
        control.payloads.minimum = smallest;
        control.payloads.maximum = encode(&[0, 0, 65535, 65535]);
        gaps.warn("no default or range is listed; using the value, and 1x1 to 65535x65535");
    }
    Ok(())
}

fn fill_array(control: &mut Control, gaps: &mut Gaps<'_>) {
    let mut elems = 1;
    if let (&[capacity], true) = (
        &control.dims[..],
        control.flags & CTRL_FLAG_DYNAMIC_ARRAY != 0,
    ) {
        let room = 1..=i64::from(capacity);
        let listed = gaps.entry.fields.elems.filter(|elems| room.contains(elems));
        elems = gaps.fill("length that fits", listed, 1) as usize;
    }
    if elems == 1 {
        gaps.warn("the elements are not listed; using the default for each");
    } else if control.type_.is_struct() || control.type_ == Type::STRING {
        control.payloads.current = vec![0; elems * control.elem_size as usize];
        gaps.warn("the elements are not listed; using zeros");
    } else {
        control.payloads.current = control.type_.encode(control.default).repeat(elems);
        gaps.warn("the elements are not listed; using the default for each");
    }
}
