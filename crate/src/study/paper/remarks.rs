//! What each table shows, and why its recomputed entries differ from the published ones.

pub fn caption(table: u8) -> String {
    let against_epsilon = |boundary: &str| {
        format!("First example, {boundary} cells with δ = 2⁻¹ and h = 2⁻⁹: the relative error of A_H against ε.")
    };
    match table {
        1 => "First example, ε = 2⁻⁵ and h = 2⁻⁹: the relative error of A_H against the cell's size δ.".into(),
        2 => against_epsilon("essential"),
        3 => against_epsilon("natural"),
        4 => against_epsilon("free"),
        5 => "First example, periodic cells with δ = ε and h = 2⁻⁸ε: the relative error of A_H against ε.".into(),
        6 => "First example, weighted averaging, ε = 2⁻⁵ and δ = 2⁻¹: the relative error of A_H against h.".into(),
        _ => "Second example, ε = 2⁻⁵, δ = 2⁻² and h = 2⁻⁸: the relative H¹ error of u_H against H.".into(),
    }
}

pub fn remarks(table: u8, is_unstructured: bool) -> Vec<&'static str> {
    const GRIDS: &str = "The paper's meshes were unstructured and are not published. These are uniform grids of Specht \
        triangles, so the digits differ, most where the mesh's part of the error leads.";
    const UNSTRUCTURED: &str = "The paper's meshes are not published. These are unstructured too, but are others, so the \
        digits differ, most where the mesh's part of the error leads.";
    const CENTERS: &str = "The paper takes the largest error over its macro vertices, and the error depends on where in the \
        period a cell is centred. Here it is the largest over x₁ = 0, ε/4, ε/2 and 3ε/4.";
    let meshes = if is_unstructured { UNSTRUCTURED } else { GRIDS };
    match table {
        1 => vec![
            meshes,
            CENTERS,
            "The published entry for the natural cell at γ = 0.25 and δ = 2⁻⁵ is over a thousand times the computed one. \
             It is what weighted averaging gives there.",
        ],
        4 => vec![meshes, CENTERS, "The free cell is the most sensitive to its centre, by factors of ten and more."],
        5 => vec![
            meshes,
            "Published entries below about 2e-5 show rounding errors, which grow with ι/ε unless the corrector is solved for. \
             At γ = 1 the true error is zero, so that row is mesh error and rounding alone.",
        ],
        6 => vec![
            meshes,
            CENTERS,
            "In the first two columns a period has one or two squares. The error then depends on the mesh's pattern and on \
             the quadrature, which here resolves A.",
        ],
        7 => vec![
            meshes,
            "The computed errors are about 0.8 of the published ones. Here the load and the error are integrated accurately; \
             the vertex rule on an unstructured mesh comes within 4% of the published values, and overstates the error.",
        ],
        _ => vec![meshes, CENTERS],
    }
}
