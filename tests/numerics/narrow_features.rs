//! Layers and loads in x that are narrower than the macro mesh draw a warning, until the mesh resolves them.

use crate::harness::*;
use crate::images::has_warning;
use serde_json::json;

#[check]
fn a_narrow_feature_in_x_is_right_or_warned_of() {
    let boundary = json!({ "left": { "value": 0 }, "right": { "value": 1 }, "rest": { "flux": 0 } });
    let plain =
        json!({ "material": { "A": 1 }, "macro": { "source": 0, "coefficient": "periodic", "boundary": boundary } });
    for (change, subject) in [
        (json!({ "material.A": "if(abs(x1-0.5) < 0.025, 0.01, 1)" }), "material.A"),
        (json!({ "material.A": "if(abs(x1-0.53) < 0.005, 0.01, 1)*(2+sin(2*pi*y1))" }), "material.A"),
        (json!({ "material.A": "1+300*exp(-((x2-0.53)/0.002)^2)" }), "material.A"),
        (json!({ "macro.source": "((x1-0.4)^2+(x2-0.6)^2 < 1e-4)/(pi*1e-4)" }), "macro.source"),
        (json!({ "macro.boundary.top": { "flux": "1000*(abs(x1-0.52) < 0.001)" } }), "macro.boundary.top"),
    ] {
        let answer = run("macro", &with(&plain, change));
        assert!(has_warning(&answer, &format!("{subject} changes with x faster")), "{}", answer["warnings"]);
    }
    for change in [
        json!({ "material.A": "2+sin(2*pi*x1)*x2", "macro.source": "exp(x1)*(x2 < 0.5)" }),
        json!({ "material.A": "1+(x1 < 0.47)/4", "macro.boundary.top": { "flux": "x1 < 0.25" } }),
        json!({ "material.A": "1+exp(-((x1-0.53)/0.1)^2)" }),
    ] {
        assert_eq!(run("macro", &with(&plain, change))["warnings"], json!([]));
    }
}
