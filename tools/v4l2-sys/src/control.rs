// SPDX-License-Identifier: GPL-2.0

//! Querying controls, and reading and writing them one at a time.

use crate::{
    text, uapi_structs, Device, Result, CTRL_FLAG_HAS_PAYLOAD, CTRL_FLAG_NEXT_COMPOUND,
    CTRL_FLAG_NEXT_CTRL, CTRL_MAX_DIMS, EINVAL, VIDIOC_G_CTRL, VIDIOC_QUERYCTRL, VIDIOC_QUERYMENU,
    VIDIOC_QUERY_EXT_CTRL, VIDIOC_S_CTRL,
};

uapi_structs! {
    /// `struct v4l2_control`
    Control(8, 8) {
        pub id: u32,
        pub value: i32,
    }

    /// `struct v4l2_queryctrl`
    QueryCtrl(68, 68) {
        pub id: u32,
        pub type_: u32,
        pub name: [u8; 32],
        pub minimum: i32,
        pub maximum: i32,
        pub step: i32,
        pub default_value: i32,
        pub flags: u32,
        pub reserved: [u32; 2],
    }

    /// `struct v4l2_query_ext_ctrl`
    QueryExtCtrl(232, 232) {
        pub id: u32,
        pub type_: u32,
        pub name: [u8; 32],
        pub minimum: i64,
        pub maximum: i64,
        pub step: u64,
        pub default_value: i64,
        pub flags: u32,
        pub elem_size: u32,
        pub elems: u32,
        pub nr_of_dims: u32,
        pub dims: [u32; CTRL_MAX_DIMS],
        pub reserved: [u32; 32],
    }

    /// `struct v4l2_querymenu`
    QueryMenu(44, 44) {
        pub id: u32,
        pub index: u32,
        /// Shares its first eight bytes with [`Self::value`].
        pub name: [u8; 32],
        pub reserved: u32,
    }
}

impl QueryCtrl {
    /// The control's name.
    pub fn name(&self) -> String {
        text(&self.name)
    }
}

impl QueryExtCtrl {
    /// The control's name.
    pub fn name(&self) -> String {
        text(&self.name)
    }

    /// Whether the value is passed through a pointer.
    pub fn has_payload(&self) -> bool {
        self.flags & CTRL_FLAG_HAS_PAYLOAD != 0
    }

    /// The bytes of the largest value, which a dynamic array need not hold at present.
    pub fn capacity(&self) -> usize {
        let dims = self.dims.iter().take(self.nr_of_dims as usize);
        dims.fold(self.elem_size as usize, |size, &dim| {
            size.saturating_mul(dim as usize)
        })
    }
}

impl QueryMenu {
    /// The text of a menu item.
    pub fn name(&self) -> String {
        text(&self.name)
    }

    /// The value of an integer menu item.
    pub fn value(&self) -> i64 {
        i64::from_ne_bytes(std::array::from_fn(|index| self.name[index]))
    }
}

impl Device {
    /// `VIDIOC_QUERYCTRL`
    pub fn query(&self, id: u32) -> Result<QueryCtrl> {
        let query = QueryCtrl {
            id,
            ..Default::default()
        };
        self.exchange(VIDIOC_QUERYCTRL, query)
    }

    /// `VIDIOC_QUERY_EXT_CTRL`
    pub fn query_ext(&self, id: u32) -> Result<QueryExtCtrl> {
        let query = QueryExtCtrl {
            id,
            ..Default::default()
        };
        self.exchange(VIDIOC_QUERY_EXT_CTRL, query)
    }

    /// `VIDIOC_QUERYMENU`
    pub fn query_menu(&self, id: u32, index: u32) -> Result<QueryMenu> {
        let query = QueryMenu {
            id,
            index,
            ..Default::default()
        };
        self.exchange(VIDIOC_QUERYMENU, query)
    }

    /// Every control, class and compound ones included, in the order of their IDs.
    pub fn controls(&self) -> Result<Vec<QueryExtCtrl>> {
        let mut controls = Vec::<QueryExtCtrl>::new();
        loop {
            let last = controls.last().map_or(0, |control| control.id);
            match self.query_ext(last | CTRL_FLAG_NEXT_CTRL | CTRL_FLAG_NEXT_COMPOUND) {
                Ok(control) if control.id > last => controls.push(control),
                // A driver that does not advance would be listed for ever.
                Ok(_) => return Err(EINVAL),
                Err(EINVAL) => return Ok(controls),
                Err(error) => return Err(error),
            }
        }
    }

    /// `VIDIOC_G_CTRL`
    pub fn get(&self, id: u32) -> Result<i32> {
        Ok(self
            .exchange(VIDIOC_G_CTRL, Control { id, value: 0 })?
            .value)
    }

    /// `VIDIOC_S_CTRL`. Returns the value that the driver chose.
    pub fn set(&self, id: u32, value: i32) -> Result<i32> {
        Ok(self.exchange(VIDIOC_S_CTRL, Control { id, value })?.value)
    }
}
