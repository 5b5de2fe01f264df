"""Sales figures from the shop's nightly export."""

import sqlite3


def best_sellers(db: sqlite3.Connection, by_month: bool) -> list[sqlite3.Row]:
    """Works over the whole year, but not by month."""
    groups = ["product"]
    if by_month:
        groups.append("month")
    sql = f"SELECT {', '.join(groups)}, sum(amount) AS sold FROM sales"
    sql += " GROUP BY " + " ".join(groups)
    return db.execute(sql + " ORDER BY sold DESC").fetchall()


def revenue(db: sqlite3.Connection, product: str | None, month: int | None) -> float:
    """Correct with any of the filters."""
    tests = []
    if product is not None:
        tests.append("product = :product")
    if month is not None:
        tests.append("month = :month")
    sql = "SELECT total(amount * price) FROM sales"
    if tests:
        sql += " WHERE " + " AND ".join(tests)
    return float(db.execute(sql, {"product": product, "month": month}).fetchone()[0])
