//! Which paths can run.

use crate::support::*;

#[test]
fn branches_give_choices() {
    assert_java(&[
        (r#"String s = "a"; if (a) s += "b"; else s += "c";"#, r#""a" {"b", "c"}"#),
        (r#"String s = (a ? "a" : "") + (b ? "b" : "") + "c";"#, r#"{"a",} {"b",} "c""#),
        (r#"String s = "a"; if (a) { s += "b"; return; }"#, r#""a""#),
        (r#"String s = "a"; if (a) { s += "b"; throw new Error(); }"#, r#""a""#),
        (r#"String s = null; if (a) s = "b";"#, r#"{"null", "b"}"#),
        (
            r#"String s = ""; switch (n) { case 1: s += "a"; case 2: s += "b"; break; default: s += "c"; }"#,
            r#"{"ab", "b", "c"}"#,
        ),
        (
            r#"String s = switch (x) { case "a", "b" -> "1"; default -> { yield "2"; } };"#,
            r#"{"1", "2"}"#,
        ),
        (
            r#"String s = "?"; switch (mode) { case UP: s = "a"; break; case DOWN: s = "b"; }"#,
            r#"{"a", "b"}"#,
        ),
        (
            r#"String s = "a"; try { risk(); s += "b"; } catch (Exception e) { s += "c"; } finally { s += "d"; }"#,
            r#""a" {"b", "c"} "d""#,
        ),
    ]);
}

#[test]
fn a_condition_that_is_tested_twice_has_one_outcome() {
    let twice = |first: &str, second: &str| {
        format!(r#"String s = ""; if ({first}) s += "("; s += "x"; if ({second}) s += ")";"#)
    };
    let same = [
        ("a", "a"),
        ("a", "!(!a)"),
        ("a && b", "b && a"),
        ("a || b", "!(!a && !b)"),
        ("n > 0", "n >= 1"),
        ("x != null", "null != x"),
        ("!xs.isEmpty()", "xs.size() > 0"),
        ("mode.isOn()", "mode.isOn()"),
        ("mode == Mode.UP", "mode == Mode.UP"),
        (r#"x.equals("a")"#, r#""a".equals(x)"#),
        ("x != null && !x.isEmpty()", "x != null && x.length() > 0"),
    ];
    let bodies = same.map(|(first, second)| twice(first, second));
    assert_java(&bodies.each_ref().map(|body| (&**body, r#"{"(x)", "x"}"#)));
    assert_java(&[
        (&twice("a", "b"), r#"{"(",} "x" {")",}"#),
        (&twice("n > 5", "n > 3"), r#"{"(x)", "x)", "x"}"#),
        (&twice("n == 1", "n == 2"), r#"{"(x", "x)", "x"}"#),
        (r#"String s = a ? " (" : " "; s = s.trim() + "x"; if (a) s += ")";"#, r#"{"(x)", "x"}"#),
        (
            r#"String o = "", c = ""; if (a) { o += "("; c += ")"; } String s = o + "x" + c;"#,
            r#"{"(x)", "x"}"#,
        ),
    ]);
}

#[test]
fn flags_and_emptiness_are_followed() {
    let clauses = r#"{"", "W1", "W2", "W1A2"}"#;
    let query = &format!(r#""q" {clauses}"#);
    assert_java(&[
        (
            r#"String s = "q"; boolean w = false; if (a) { s += "W1"; w = true; } if (b) s += (w ? "A" : "W") + "2";"#,
            query,
        ),
        (
            r#"String s = "q", w = "W"; if (a) { s += w + "1"; w = "A"; } if (b) s += w + "2";"#,
            query,
        ),
        (
            r#"String s = "q"; int k = 0; if (a) s += (k++ > 0 ? "A" : "W") + 1; if (b) s += (k++ > 0 ? "A" : "W") + 2;"#,
            query,
        ),
        (
            r#"String s = "q"; if (a) s += "W1"; if (b) s += (s.contains("W") ? "A" : "W") + 2;"#,
            query,
        ),
        (
            r#"var w = new StringBuilder(); if (a) w.append("W1"); if (b) w.append(w.length() > 0 ? "A" : "W").append(2);
               String s = "q" + w;"#,
            query,
        ),
        (
            r#"List<String> all = new ArrayList<>(); if (a) all.add("1"); if (b) all.add("2");
               String s = "q"; if (!all.isEmpty()) s += "W" + String.join("A", all);"#,
            query,
        ),
    ]);
}

#[test]
fn loops_know_their_first_and_last_rounds() {
    let loops = [
        r#"boolean first = true; for (String y : xs) { if (!first) s += ","; first = false; s += "?"; }"#,
        r#"for (int i = 0; i < n; i++) { if (i > 0) s += ","; s += "?"; }"#,
        r#"for (int i = 0; i < n; i++) { s += "?"; if (i < n - 1) s += ","; }"#,
        r#"for (int i = 1; i <= n; i++) { s += "?"; if (i != n) s += ","; }"#,
        r#"for (int i = 0; i < xs.size(); i++) s += i + 1 == xs.size() ? "?" : "?,";"#,
        r#"int i = 0; for (String y : xs) { s += "?"; if (++i < xs.size()) s += ","; }"#,
        r#"for (int i = n; i > 0; i--) { s += "?"; if (i > 1) s += ","; }"#,
        r#"for (var it = xs.iterator(); it.hasNext(); ) { it.next(); s += "?"; if (it.hasNext()) s += ","; }"#,
        r#"String glue = ""; for (String y : xs) { s += glue + "?"; glue = ","; }"#,
        r#"for (String y : xs) s += s.isEmpty() ? "?" : ",?";"#,
        r#"for (String y : xs) s += "?,"; s = s.substring(0, s.length() - 1);"#,
        r#"for (String y : xs) s += "?,"; if (s.endsWith(",")) s = s.substring(0, s.lastIndexOf(","));"#,
        r#"for (String y : xs) s += ",?"; s = s.substring(1);"#,
        r#"s = "?"; while (true) { if (done()) break; s += ",?"; }"#,
        r#"do { s += "?,"; } while (more()); s = s.replaceAll(",$", "");"#,
        r#"s = String.join(",", Collections.nCopies(n, "?"));"#,
        r#"s = "?" + ",?".repeat(n - 1);"#,
        r#"s = xs.stream().map(y -> "?").collect(Collectors.joining(","));"#,
        r#"var j = new StringJoiner(","); xs.forEach(y -> j.add("?")); s = j.toString();"#,
        r#"var all = new ArrayList<String>(); for (String y : xs) all.add("?"); s = String.join(",", all);"#,
        r#"var t = new StringBuilder(); for (String y : xs) t.append("?,"); t.setLength(t.length() - 1); s += t;"#,
    ];
    let bodies = loops.map(|body| format!(r#"String s = ""; {body}"#));
    assert_java(&bodies.each_ref().map(|body| (&**body, r#""?" (",?")*"#)));
}

#[test]
fn loops_keep_their_real_paths() {
    assert_java(&[
        (
            r#"String s = "a"; for (String y : xs) { if (y.isEmpty()) continue; s += "b"; }"#,
            r#""a" ("b")*"#,
        ),
        (r#"String s = ""; for (int i = 0; i < 3; i++) s += i;"#, r#""012""#),
        (r#"String s = ""; for (String y : new String[] {"a", "b"}) s += y;"#, r#""ab""#),
        (
            r#"String s = ""; for (String y : xs) { s += "("; for (String z : xs) s += "a"; s += ")"; }"#,
            r#"("(" ("a")+ ")")+"#,
        ),
        (r#"String s = ""; for (String y : xs) s += a ? "a" : "b";"#, r#"{("a")+, ("b")+}"#),
        (
            r#"String s = ""; all: for (String y : xs) { for (;;) { s += "a"; if (done()) continue all; break all; } }"#,
            r#"("a")+"#,
        ),
        (r#"String s = "a"; for (String y : xs) s = "(" + s + ")";"#, r#"{"(a)", "(" ? ")"}"#),
    ]);
}

#[test]
fn two_unrelated_tests_of_one_variable_have_two_readings() {
    let site = java_site(
        r#"st.execute((x.startsWith("a") ? "(" : "") + "x" + (x.length() > 3 ? ")" : ""));"#,
    );
    let mut readings: Vec<_> =
        site.readings().iter().map(|it| Vec::from_iter(values_of(it))).collect();
    readings.sort();
    assert_eq!(readings, [["(x", "x)"], ["(x)", "x"]]);
    assert!(
        java_site(r#"st.execute((a ? "(" : "") + "x" + (b ? ")" : ""));"#).readings().is_empty()
    );
}

#[test]
fn a_value_is_explained_by_its_branches() {
    let site = java_site(
        r#"String s = "a"; if (!a) s += "b "; if (x != null) s += "c "; st.execute(s.trim());"#,
    );
    let explained = |text: &str| {
        let value = site.text().values().find(|it| it.to_string() == text).unwrap();
        Vec::from_iter(
            site.choices(value.symbols().map(|it| it.1)).into_iter().map(|it| it.description),
        )
    };
    assert_eq!(explained("ac"), ["`a` is true", "`x != null` is true"]);
    assert_eq!(explained("ab"), ["`a` is false", "`x != null` is false"]);
}

#[test]
fn the_automaton_grows_linearly_with_optional_clauses() {
    let clauses = [
        r#"if (mode.p# != null) s += " AND c# = ?";"#,
        r#"if (mode.p#) s = "c# " + s;"#,
        r#"if (mode.p#) s += "("; s += "c#"; if (mode.p#) s += ")";"#,
        r#"if (mode.p# && mode.q#) { s += (w ? " AND" : " WHERE") + " c# = $" + k++; w = true; xs.add(x); }"#,
        r#"if (mode.p#) all.add("c#");"#,
    ];
    for clause in clauses {
        let size = |count| {
            let body: String =
                (0..count).map(|it: usize| clause.replace('#', &it.to_string())).collect();
            let start = r#"String s = "q"; boolean w = false; int k = 1; var all = new ArrayList<String>();"#;
            let site =
                java_site(&format!(r#"{start} {body} st.execute(s + String.join(",", all));"#));
            assert!(!site.text().has_holes() && site.readings().is_empty(), "{clause}");
            site.text().size()
        };
        assert!(size(200) < 3 * size(100), "{clause}");
    }
}

#[test]
fn a_branch_is_remembered_through_every_string_operation() {
    let operations = [
        ".trim()",
        ".toLowerCase()",
        r#".replace("y", "z")"#,
        r#".concat(",").replaceAll(",$", "")"#,
    ];
    let bodies = operations.map(|operation| {
        format!(r#"String s = "x"; if (a) s += "("; s = s{operation}; if (a) s += ")";"#)
    });
    assert_java(&bodies.each_ref().map(|body| (&**body, r#""x" {"()",}"#)));
}
