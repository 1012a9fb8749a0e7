use twoscale::{Answer, Command, Options};

fn main() -> twoscale::Result<()> {
    // Equal layers of steel and of aluminium, in GPa, stacked along x1.
    let problem = r#"{
        "material": { "C": { "E": "if(y1 < 0, 210, 70)", "nu": 0.3 } },
        "plane": "stress"
    }"#;
    if let Answer::Limit(limit) = Command::Limit.run(problem, Options::default())? {
        let constants = limit.reading.constants.expect("an elastic material has constants").constants;
        let along_layers = constants["E2"].expect("a solid without voids has every modulus");
        println!("{:?}, to {:.0e}", limit.effective, limit.error);
        // With one Poisson's ratio, the modulus along the layers is the mean of theirs.
        assert!((along_layers - 140.0).abs() < 1e-9);
    }
    Ok(())
}
