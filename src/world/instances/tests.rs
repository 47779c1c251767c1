use super::*;

/// Each instance's x, z and scale, and the warnings.
fn read(text: &str) -> Result<(Vec<[f64; 3]>, Vec<String>)> {
    let mut warnings = Vec::new();
    let instances = from_csv(text, &mut |warning| warnings.push(warning))?;
    Ok((instances.iter().map(|at| [at.position.x, at.position.z, at.scale.into()]).collect(), warnings))
}

#[test]
fn a_table_reads_the_same_from_any_spreadsheet() {
    for (text, warned) in [
        ("x,y,z,scale\n1200.5,0,-2,3\n4,0,5,1\n", ""),
        ("\nScale; Z; X\n3; -2; 1200,5\n;;\n1;5;4", ""),
        ("x\tz\tscale\n\"1200.5\"\t-2\t3\n  \n4\t5\t1\t\t", ""),
        ("sep=;\nx;z;scale\n1.200,5;−2;3\n4;5;1", ""),
        ("\"sep=:\"\nx:z:scale\n1'200.5:-2:3\n4:5:1\n\u{1a}", ""),
        ("X (m)|Z [m]|scale\nm|m|\n1\u{a0}200,5|–2|3\n４|5\u{200b}|1", ""),
        ("```csv\nx, z, scale\n\"1,200.5\", \"-2\", “3”\n# more\n\u{feff}x,z,scale\n4,5,1\n```", ""),
        ("# x z scale\n1.2005e3   -2  3\n# more\n   4    5  1", ""),
        ("Trees, x and z in metres\n,,\nx,z,scale\n1200.5,-2,3\n4,5,1", "line 3"),
        ("note,x,z,scale\n松，高,1200.5,-2,3\naverage,4,5,1", "'note'"),
        ("x，z，scale\n-，-，-\n1200.5，-2，3\n4，5，1", ""),
        ("x,z,scale\n1200.5,-2,3\n4,5", "line 3"),
        (",x,z,scale\n#1,1200.5,-2,3\n#2,4,5,1\nTotal,1204.5,3,4", "line 4"),
        ("x,z,scale,note\n1200.5,-2,3,\"two\nlines\"\n4,5,1,“open", "'note'"),
    ] {
        let (rows, warnings) = read(text).unwrap_or_else(|error| panic!("{text}: {error:#}"));
        assert_eq!(rows, [[1200.5, -2.0, 3.0], [4.0, 5.0, 1.0]], "{text}");
        assert!(
            warnings.concat().contains(warned) && warnings.is_empty() == warned.is_empty(),
            "{warnings:?}"
        );
    }
}

#[test]
fn the_other_cells_decide_between_a_fraction_and_thousands() {
    for (text, x) in [
        ("x,z\n1.234,2", 1.234),
        ("x;z\n1,234;2", 1.234),
        ("x,z\n\"1,234\",\"2,5\"", 1.234),
        ("x;z\n1.234;2.000,5", 1234.0),
        ("x\tz\n1,234\t2,000,000", 1234.0),
    ] {
        assert_eq!(read(text).unwrap().0[0][0], x, "{text}");
    }
}

#[test]
fn a_mistake_in_a_table_is_named_with_its_line() {
    for (text, named) in [
        ("x,z\n1,2\n3,four", "line 3: z is 'four', which is no number"),
        ("sep=,\nx,z\n\n\n,2", "line 5: x is empty"),
        ("x,z\n#N/A,2", "line 2: x is '#N/A'"),
        ("x,z\n#REF!,#REF!", "line 2: x is '#REF!'"),
        ("x,z\n1,5,2,5", "line 2: it has 4 cells"),
        ("x,z\n\"1,234\",2", "fraction or thousands"),
        ("x\tz\n1,234\t2.5", "fraction or thousands"),
        ("x,z\n1 2,3", "no number"),
        ("x,z\nft,ft\n1,2", "line 2: x is 'ft'"),
        ("x,z,note\n1,2,\"open\n3,4,b", "line 2: a quotation mark"),
        ("x,z,scale\n1,2,nan", "line 2"),
        ("x,z,X\n1,2,3", "two columns named x"),
        ("lon,lat\n1,2", "with x and z among them, but it is 'lon,lat'"),
        ("PK\u{3}\u{4}", ".xlsx"),
        ("", "empty"),
    ] {
        let error = format!("{:#}", read(text).unwrap_err());
        assert!(error.contains(named), "{text}: {error}");
    }
}
