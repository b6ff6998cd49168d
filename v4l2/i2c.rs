// SPDX-License-Identifier: GPL-2.0

//! The registers of a chip on an I2C bus.
//!
//! The `kernel` crate binds I2C drivers, but cannot make a transfer. This is the least that sensors
//! and lenses need. Addresses and values go over the bus with their highest byte first.
//!
//! C header: [`include/linux/i2c.h`](srctree/include/linux/i2c.h)

use super::support::{
    Gate,
    Tether,
    Tied, //
};
use crate::sys::{
    bindings,
    module::FRAMEWORK, //
};
use kernel::{
    device::Bound,
    i2c::I2cClient,
    prelude::*,
    sync::{
        aref::ARef,
        Arc, //
    },
};

/// How a chip is told which register is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Addressing {
    /// It is not told: the chip has one register, at address 0.
    None = 0,
    /// By one byte.
    Bits8 = 1,
    /// By two bytes.
    Bits16 = 2,
}

/// The address and the width of a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Register {
    address: u16,
    bytes: usize,
}

impl Register {
    /// Names a register of 8 bits.
    pub const fn u8(address: u16) -> Self {
        Self { address, bytes: 1 }
    }

    /// Names a register of 16 bits.
    pub const fn u16(address: u16) -> Self {
        Self { address, bytes: 2 }
    }

    /// Names a register of 24 bits.
    pub const fn u24(address: u16) -> Self {
        Self { address, bytes: 3 }
    }
}

/// The bytes of one message.
#[derive(Default)]
struct Bytes {
    room: [u8; 5],
    length: usize,
}

impl Bytes {
    /// Appends `number` in `count` bytes, or returns `None` if it does not fit into them.
    fn push(&mut self, number: u32, count: usize) -> Option<()> {
        let all = number.to_be_bytes();
        let (excess, digits) = all.split_at_checked(all.len().checked_sub(count)?)?;
        if excess.iter().any(|&byte| byte != 0) {
            return None;
        }
        let end = self.length + count;
        self.room.get_mut(self.length..end)?.copy_from_slice(digits);
        self.length = end;
        Some(())
    }

    fn number(&self) -> u32 {
        let digits = self.room.iter().take(self.length);
        digits.fold(0, |number, &byte| (number << 8) | u32::from(byte))
    }
}

impl Tied for Gate {
    fn remove(&self) {
        self.close();
    }
}

/// The registers of one chip.
///
/// It borrows nothing, so it can be part of a control handler's state. Every access may sleep, and
/// fails with `ENODEV` once the chip has been unbound from its driver.
///
/// # Examples
///
/// ```
/// use kernel::{device::Bound, i2c::I2cClient, prelude::*};
/// use rust_v4l2_ctrls::i2c::{Addressing, Register, Registers};
///
/// const CHIP_ID: Register = Register::u16(0x0000);
/// const EXPOSURE: Register = Register::u24(0x3500);
///
/// fn probe(client: &I2cClient<Bound>) -> Result<Registers> {
///     let registers = Registers::new(client, Addressing::Bits16)?;
///     if registers.read(CHIP_ID)? != 0x0219 {
///         return Err(ENODEV);
///     }
///     registers.write(EXPOSURE, 1000)?;
///     Ok(registers)
/// }
/// ```
pub struct Registers {
    client: ARef<I2cClient>,
    addressing: Addressing,
    /// Open while the client is bound. A reference to the client does not keep its adapter.
    bound: Arc<Gate>,
    _tether: Tether,
}

impl Registers {
    /// Gives access to the registers of `client`.
    pub fn new(client: &I2cClient<Bound>, addressing: Addressing) -> Result<Self> {
        let bound = Arc::pin_init(Gate::new(), GFP_KERNEL)?;
        // Closing the gate runs no code of the driver's, so it is tied to this module.
        let tether = Tether::new(&FRAMEWORK, client.as_ref())?;
        tether.tie(bound.clone(), || Ok(()))?;
        Ok(Self {
            client: client.into(),
            addressing,
            bound,
            _tether: tether,
        })
    }

    /// Reads a register. An address that is too large for the chip gives `EINVAL`.
    pub fn read(&self, register: Register) -> Result<u32> {
        let mut address = self.address(register)?;
        let mut value = Bytes {
            length: register.bytes,
            ..Bytes::default()
        };
        match self.addressing {
            Addressing::None => self.transfer([(&mut value, bindings::I2C_M_RD)]),
            _ => self.transfer([(&mut address, 0), (&mut value, bindings::I2C_M_RD)]),
        }?;
        Ok(value.number())
    }

    /// Writes a register. A value that it cannot hold gives `ERANGE`, and is not sent.
    pub fn write(&self, register: Register, value: impl TryInto<u32>) -> Result {
        self.write_all(&[(register, value.try_into().map_err(|_| ERANGE)?)])
    }

    /// Writes one register after the other, and stops at the first error.
    pub fn write_all(&self, values: &[(Register, u32)]) -> Result {
        values.iter().try_for_each(|&(register, value)| {
            let mut message = self.address(register)?;
            message.push(value, register.bytes).ok_or(ERANGE)?;
            self.transfer([(&mut message, 0)])
        })
    }

    fn address(&self, register: Register) -> Result<Bytes> {
        let mut bytes = Bytes::default();
        // CAST: The discriminant is the number of bytes.
        let pushed = bytes.push(register.address.into(), self.addressing as usize);
        pushed.map(|()| bytes).ok_or(EINVAL)
    }

    /// Sends or receives each message, as its flags say, without letting go of the bus.
    fn transfer<const N: usize>(&self, messages: [(&mut Bytes, u32); N]) -> Result {
        let _pass = self.bound.enter()?;
        // CAST: `I2cClient` is a transparent wrapper, whose `as_raw` is private to its crate.
        let client = core::ptr::from_ref(&*self.client).cast::<bindings::i2c_client>();
        // SAFETY: The client is alive, and these fields do not change while it is bound.
        let (adapter, address, flags) =
            unsafe { ((*client).adapter, (*client).addr, (*client).flags) };
        // CAST: The flags of a message have 16 bits, and it has at most five bytes.
        let mut messages = messages.map(|(bytes, direction)| bindings::i2c_msg {
            addr: address,
            flags: ((u32::from(flags) & bindings::I2C_M_TEN) | direction) as u16,
            len: bytes.length as u16,
            buf: bytes.room.as_mut_ptr(),
        });
        // CAST: There are at most two messages.
        let count = N as c_int;
        // SAFETY: An adapter outlives the binding of its clients, which the pass holds up. Each
        // buffer is borrowed for this call, and `length` never exceeds its room.
        match unsafe { bindings::i2c_transfer(adapter, messages.as_mut_ptr(), count) } {
            done if done == count => Ok(()),
            status if status < 0 => Err(Error::from_errno(status)),
            _ => Err(EIO),
        }
    }
}
