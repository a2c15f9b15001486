//! What a masked subscriber writes, in each of the stock formats.

mod awkward_values;
mod capture;
mod global;
mod layers;
mod nested_json;
mod rules;
mod same_as_stock;
mod secrets;
