//! The JSON Schema of every answer, from which the library's TypeScript types are written.

use crate::dispatch::Answer;
use crate::flat::Flat;
use crate::tensor::Tensor;
use schemars::{JsonSchema, Schema, SchemaGenerator, generate::SchemaSettings, json_schema};
use std::borrow::Cow;

#[doc(hidden)]
pub fn answer_schema() -> serde_json::Value {
    SchemaSettings::draft2020_12().for_serialize().into_generator().into_root_schema_for::<Answer>().to_value()
}

impl JsonSchema for Tensor {
    fn schema_name() -> Cow<'static, str> {
        "Tensor".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        Vec::<Vec<f64>>::json_schema(generator)
    }
}

/// A flat array's `format` is the typed array that it is in JavaScript.
macro_rules! typed_arrays {
    ($($number:ty => $array:literal),+) => {
        $(impl JsonSchema for Flat<$number> {
            fn inline_schema() -> bool {
                true
            }

            fn schema_name() -> Cow<'static, str> {
                $array.into()
            }

            fn json_schema(_: &mut SchemaGenerator) -> Schema {
                json_schema!({ "type": "array", "items": { "type": "number" }, "format": $array })
            }
        })+
    };
}

typed_arrays!(f64 => "Float64Array", f32 => "Float32Array", u32 => "Uint32Array", u8 => "Uint8Array");
