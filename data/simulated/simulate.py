#!/usr/bin/env python3
"""Writes the tables of the simulated stocks beside this file, and prints their true values."""
import csv
import math
import pathlib
import random

HERE = pathlib.Path(__file__).parent


def write(name, rows):
    with (HERE / name).open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


def lowestoft(folder, stock, years, catches, weight, maturity, m, surveys):
    """Writes Lowestoft files. Each survey is its name, last year, dates and rows."""
    def save(name, lines):
        (HERE / folder / name).write_text("".join(" ".join(map(str, line)) + "\n" for line in lines))

    (HERE / folder).mkdir(exist_ok=True)
    for name, title, code, form, rows in [
        ("cn.dat", "catch in thousands", 2, 1, catches),
        ("cw.dat", "catch weights in kg", 3, 2, [weight]),
        ("sw.dat", "stock weights in kg", 4, 2, [weight]),
        ("nm.dat", "natural mortality", 5, 3, [[m]]),
        ("mo.dat", "maturity", 6, 2, [maturity]),
        ("pf.dat", "share of F before spawning", 7, 3, [[0]]),
        ("pm.dat", "share of M before spawning", 8, 3, [[0]]),
    ]:
        save(name, [[stock + ":", title], [1, code], [years[0], years[-1]], [1, 7], [form], *rows])
    lines = [[stock + ": surveys"], [100 + len(surveys)]]
    for name, last, dates, rows in surveys:
        lines += [[name], [last + 1 - len(rows), last], [1, 1, *dates], [1, len(rows[0])], *([1, *row] for row in rows)]
    save("survey.dat", lines)


def fish():
    """Ages 1 to 7+ under Baranov's equation, with M = 0.2 and an F that rises and is then brought down."""
    draw = random.Random(4)
    years, m = range(1995, 2025), 0.2
    weight = [0.2, 0.6, 1.3, 2.2, 3.2, 4.1, 5.4]
    maturity = [0, 0.1, 0.5, 0.9, 1, 1, 1]
    selectivity = [0.1, 0.45, 0.85, 1, 1, 1, 1]
    numbers = [1e5 * math.exp(-0.4 * age) for age in range(7)]
    catches, indices, by_age = [], [], []
    survey_draw = random.Random(5)
    for year in years:
        level = (0.25 + 0.55 * math.exp(-((year - 2008) / 7) ** 2)) * draw.lognormvariate(0, 0.08)
        f = [level * s for s in selectivity]
        catches.append([round(n * (1 - math.exp(-x - m)) * x / (x + m)) for n, x in zip(numbers, f)])
        at = lambda time, ages, unit: sum(numbers[a] * unit[a] * math.exp(-time * (f[a] + m)) for a in ages)
        seen = [0.002 * at(0, [0], [1] * 7), 0.004 * at(0.25, [1, 2], [1] * 7), 0.01 * at(0.25, range(3, 7), [1] * 7), 1e-5 * at(0.5, range(1, 7), weight)]
        indices.append([f"{value * draw.lognormvariate(0, sd):.4g}" for value, sd in zip(seen, (0.3, 0.2, 0.2, 0.15))])
        by_age.append([round(0.005 * at(0.25, [a], [1] * 7) * survey_draw.lognormvariate(0, 0.2), 1) for a in range(5)])
        ssb = sum(n * w * o for n, w, o in zip(numbers, weight, maturity))
        left = [n * math.exp(-x - m) for n, x in zip(numbers, f)]
        numbers = [1.4e5 * ssb / (ssb + 3e4) * draw.lognormvariate(0, 0.4), *left[:5], left[5] + left[6]]
    write("fish-catch.csv", [["age", *years]] + [[label, *row] for label, row in zip([1, 2, 3, 4, 5, 6, "7+"], zip(*catches))])
    write("fish-indices.csv", [["year", "recruit-survey", "young-survey", "adult-survey", "cpue"]] + [[y, *row] for y, row in zip(years, indices) if y >= 2000])
    lowestoft("lowestoft", "A simulated fish stock", years, catches, weight, maturity, m, [("spring", year, (0.2, 0.3), by_age[5:])])
    print(f"fish in {year}: SSB {ssb:.0f}, Fbar {sum(f[2:5]) / 3:.3f}")


def noisy_fish():
    """The state-space model of noisy/model.cfg, with M = 0.2. The catches of 2004 and 2005 were not aged."""
    draw = random.Random(12)

    def errors(count, sd, rho):
        z = [draw.gauss(0, 1)]
        while len(z) < count:
            z.append(rho * z[-1] + math.sqrt(1 - rho * rho) * draw.gauss(0, 1))
        return [math.exp(sd * each) for each in z]

    def survey(time, q, sd, rho):
        return [round(k * n * math.exp(-time * (x + m)) * e, 1) for k, n, x, e in zip(q, numbers, f, errors(len(q), sd, rho))]

    years, m = range(1990, 2025), 0.2
    weight = [0.15, 0.5, 1.1, 1.9, 2.8, 3.7, 5.0]
    maturity = [0, 0.15, 0.6, 0.95, 1, 1, 1]
    numbers = [100000, 70000, 40000, 22000, 12000, 7000, 7000]
    states = [0.05, 0.2, 0.35, 0.4, 0.4, 0.35]
    catches, spring, autumn = [], [], []
    for year in range(1990, 2026):
        f = states + states[-1:]
        caught = [round(n * (1 - math.exp(-x - m)) * x / (x + m) * draw.lognormvariate(0, sd)) for n, x, sd in zip(numbers, f, [0.45] + [0.2] * 6)]
        catches.append([-1] * 7 if year in (2004, 2005) else caught)
        spring.append(survey(0.2, [0.004, 0.008, 0.01, 0.01, 0.01, 0.01], 0.3, 0.5))
        autumn.append(survey(0.8, [0.02, 0.02, 0.015, 0.015], 0.25, 0))
        ssb, fbar, recruits = sum(n * w * o for n, w, o in zip(numbers, weight, maturity)), sum(f[2:5]) / 3, numbers[0]
        left = [n * math.exp(-x - m) for n, x in zip(numbers, f)]
        numbers = [recruits * draw.lognormvariate(0, 0.4)] + [n * draw.lognormvariate(0, 0.12) for n in [*left[:5], left[5] + left[6]]]
        states = [x * e for x, e in zip(states, errors(6, 0.15, 0.9))]
    lowestoft("noisy", "A simulated stock with noisy catches", years, catches[:-1], weight, maturity, m,
              [("spring", 2025, (0.15, 0.25), spring[6:]), ("autumn", 2024, (0.75, 0.85), autumn[13:-1])])
    print(f"noisy fish in {year}: SSB {ssb:.0f}, Fbar {fbar:.3f}, recruits {recruits:.0f}")


def whale():
    """A surplus-production stock of 30,000 with an MSYR of 0.04, hunted down to a few percent and then protected."""
    draw = random.Random(2)
    total, catches, surveys, least = 30000, [["year", "catch"]], [["year", "estimate", "cv"]], 1e9
    for year in range(1900, 2026):
        if year >= 1985 and year % 5 == 0:
            surveys.append([year, round(total * draw.lognormvariate(0, 0.18)), 0.18])
        caught = round(total * 0.115 * draw.uniform(0.5, 1.5)) if 1905 <= year <= 1960 else 0
        catches.append([year, caught])
        last, least = total, min(least, total)
        total += 0.04 * 3.39 / 2.39 * total * (1 - (total / 30000) ** 2.39) - caught
    write("whale-catch.csv", catches)
    write("whale-surveys.csv", surveys)
    print(f"whale: least {least:.0f}, in {year} {last:.0f}")


def recovering_whale():
    """A surplus-production stock of 24,000 with an MSYR of 0.035, at an eighth of that in 1930, with a die-off in 1999 and 2000."""
    draw = random.Random(3)
    total, catches, surveys, shared = 3000, [["year", "catch"]], [["year", "estimate", "cv"]], draw.gauss(0, 1)
    for year in range(1930, 2025):
        if year >= 1960 and year % 2 == 0:
            # Each survey shares a calibration with the next, which gives neighbours a correlation of 0.3.
            earlier, shared = shared, draw.gauss(0, 1)
            error = math.sqrt(0.3) * (earlier + shared) + math.sqrt(0.4) * draw.gauss(0, 1)
            surveys.append([year, round(total * math.exp(0.08 * error)), 0.08])
        caught = round((40 if year < 1960 else 160) * draw.uniform(0.6, 1.4))
        catches.append([year, caught])
        last = total
        total += 0.035 * 3.39 / 2.39 * total * (1 - (total / 24000) ** 2.39) - caught
        total *= 0.85 if year in (1999, 2000) else 1
    write("recovering-catch.csv", catches)
    write("recovering-surveys.csv", surveys)
    write("recovering-correlations.csv", [["year1", "year2", "correlation"]] + [[row[0], row[0] + 2, 0.3] for row in surveys[1:-1]])
    print(f"recovering whale: in {year} {last:.0f}")


def pairs():
    """The minke example's 300 animals read twice, with a CV of 0.066, from ages that fall off at 0.06 a year."""
    draw = random.Random(1)
    ages = draw.choices(range(1, 46), [math.exp(-0.06 * age) for age in range(45)], k=300)
    readings = [[max(1, round(age * draw.gauss(1, 0.066))) for _ in range(2)] for age in ages]
    write("../minke/simulated-pairs.csv", [["first", "second"], *readings])


fish()
noisy_fish()
whale()
recovering_whale()
pairs()
