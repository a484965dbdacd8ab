# Inputs that are left out take their published defaults: see docs/inputs.md.
format: 1
name: Pakistan
description: >-
  Calibrated to the Polaris Observatory's estimate for the end of 2014, with its yearly numbers diagnosed and
  treated since. Those are modelled figures, not counts. The history of infection is assumed.

years: {start: 1950, end: 2100}

population:
  country: PAK

epidemic:
  known:
    year: 2014
    viraemic:
      value: 11842000
      low: 8900000
      high: 14800000
      source: Polaris Observatory (CDA Foundation), May 2025 extract
      note: The range is assumed.
    diagnosed:
      value: 2073000
      source: Polaris Observatory (CDA Foundation), May 2025 extract
    new_infections:
      value: 84150
      low: 50000
      high: 400000
      status: assumed
      note: >-
        Set so that the model has the 70,655 new chronic infections that the Polaris Observatory gives for 2022.
        WHO's 2024 report gives 110,000 new infections.
  incidence:
    curve:
      value: {1950: 1, 1960: 2.54, 1970: 5.71, 1980: 11.17, 1990: 18.84, 2000: 17.71, 2010: 13.34, 2014: 12.39}
      status: assumed
      note: The pattern 'Ongoing, in health care and the community', as a new study has it.
    ages:
      value: {0-4: 0.097, 5-14: 0.193, 15-24: 0.284, 25-34: 0.201, 35-49: 0.159, 50-69: 0.066}
      status: assumed
      note: From the same pattern.
    years_earlier: {value: 0, low: -10, high: 10, status: assumed}
    years_older: {value: 0, low: -5, high: 5, status: assumed}
    male_share: {value: 0.52, low: 0.45, high: 0.6, status: assumed}
    follows_prevalence:
      value: 1
      low: 0.6
      high: 1
      status: assumed
      note: The virus spreads from those who are infected now, so infections fall as they are cured.
  reinfection: {value: 0.0005, low: 0.0001, high: 0.004, status: assumed}
  genotypes:
    value: {g1: 0.077, g2: 0.042, g3: 0.864, g4: 0.017}
    low: {g1: 0.04, g2: 0.02, g3: 0.76, g4: 0.009}
    high: {g1: 0.14, g2: 0.08, g3: 0.93, g4: 0.033}
    source: Attaullah 2011, PMC3178528
    note: Genotypes 1 to 4 among 28,400 people in 34 studies, brought to 100%. The range is assumed.
  pwid_share: {value: 0.03, low: 0.005, high: 0.1, status: assumed}
  transfusion_share: {value: 0.05, low: 0.02, high: 0.2, status: assumed}

care:
  newly_diagnosed:
    value:
      {2015: 113800, 2016: 113800, 2017: 152200, 2018: 404400, 2019: 177200,
       2020: 163900, 2021: 152000, 2022: 211201, 2023: 125960}
    source: Polaris Observatory (CDA Foundation), May 2025 extract, for 2015 to 2023
    note: The 2023 figure is assumed to hold. The model adds late presenters, whom these figures may include.
  treated:
    value:
      {2015: 228097, 2016: 359500, 2017: 348901, 2018: 353695, 2019: 324021,
       2020: 154276, 2021: 143141, 2022: 175580, 2023: 194445}
    source: Polaris Observatory (CDA Foundation), May 2025 extract, for 2015 to 2023
    note: The 2023 figure is assumed to hold. Treatment before 2015 is left out.
  treated_were_diagnosed: true
  svr:
    value: {2015: 0.65, 2016: 0.68, 2017: 0.96}
    low: {2015: 0.55, 2016: 0.58, 2017: 0.90}
    high: {2015: 0.75, 2016: 0.78, 2017: 0.98}
    source: Cured over treated, Polaris Observatory (CDA Foundation), May 2025 extract
    note: The ranges are assumed.
  unreached_share: {value: 0.05, low: 0.01, high: 0.15, status: assumed}

screening:
  yield_falls: true
  targeting: {value: 3, low: 1.2, high: 10, status: assumed}
  lost_to_follow_up: {value: 0.2, low: 0.05, high: 0.45, status: assumed}
  false_positives: {value: 0.002, low: 0.0005, high: 0.01, status: assumed}
  most_per_case: {value: {2027: 1000}, status: assumed}
  most_tested: {value: 0.2, status: assumed}

groups:
  pwid:
    people:
      value: 260000
      low: 104804
      high: 420000
      status: assumed
      note: The middle of the published estimates, which give the range (doi:10.1186/s12954-015-0079-5).
    prevalence:
      value: 0.622
      low: 0.555
      high: 0.688
      source: PMC7295205, table 1, for 2012
    # Their new infections are left at the steady state, which follows any change to the two figures above.

prevention:
  oat:
    coverage: {value: 0, source: "None in 2015, doi:10.1186/s12954-015-0079-5"}
  nsp:
    coverage: {value: 0.15, low: 0.03, high: 0.3, status: assumed}
    syringes: {value: 365, low: 200, high: 700, status: assumed, note: One a day.}
  safety:
    coverage:
      value: 0.5
      low: 0.3
      high: 0.6
      status: assumed
      note: In South Asia, 5% to 50% of injections reuse a syringe (Janjua 2016, doi:10.3748/wjg.v22.i25.5837).
    risk:
      value: 0.3
      low: 0.1
      high: 0.6
      status: assumed
      note: >-
        Reused equipment caused 40% of the world's new infections in 2000 (Dziekan 2003, Bull World Health Organ
        81:277). This has it cause about half.

economics:
  start: 2027
  currency: USD
  threshold:
    value: 296
    low: 150
    high: 590
    status: assumed
    note: >-
      A healthy year of life is worth 0.2 times GDP per head (USD 1,479 in 2024, World Bank), as in Pichon-Riviere 2023
      (Lancet Glob Health 11:e833, whose healthy years are QALYs).
  discount:
    costs: {value: 0.03, status: assumed}
    health: {value: 0.03, status: assumed}
  treatment_cost:
    value: 18
    low: 9
    high: 36
    status: assumed
    note: >-
      The price in Lim 2021, PMC8525773, table 1, which gives no year, is taken to hold.
  antibody_test_cost:
    value: 8.38
    low: 1
    high: 17
    status: assumed
    note: >-
      The price in Lim 2021, PMC8525773, table 1, which gives no year, is taken to hold.
  rna_test_cost:
    value: 24.21
    low: 5
    high: 48
    status: assumed
    note: >-
      The price in Lim 2021, PMC8525773, table 1, which gives no year, is taken to hold.
  diagnosis_cost:
    value: 110
    low: 37
    high: 330
    status: assumed
    note: >-
      The staging, visits and tests that go with a course, as in Georgia and Pakistan (PMC10227952, PMC8525773).
  care_cost:
    value: {f0: 14, f1: 14, f2: 14, f3: 14, f4: 44, dc: 260, hcc: 320, lt: 210}
    low: {f0: 4.6, f1: 4.6, f2: 4.6, f3: 4.6, f4: 15, dc: 87, hcc: 110, lt: 70}
    high: {f0: 42, f1: 42, f2: 42, f3: 42, f4: 130, dc: 790, hcc: 960, lt: 630}
    status: assumed
    note: >-
      Lim 2021 (PMC8525773, table 1), brought up to date with GDP per head (USD 1,479 in 2024, World Bank). Stages that
      it lacks have the typical multiple of GDP per head in the costing studies at hand.
  care_cost_cured:
    value: {f3: 5.6, f4: 18}
    low: {f3: 1.9, f4: 5.9}
    high: {f3: 17, f4: 53}
    status: assumed
    note: >-
      Surveillance for liver cancer, at 40% of the cost of care before the cure.
  oat_cost:
    value: 300
    low: 100
    high: 900
    status: assumed
    note: The least that is assumed for any country.
  nsp_cost:
    value: 30
    low: 10
    high: 90
    status: assumed
    note: >-
      2% of GDP per head. Across countries, 200 syringes cost from USD 16 to 4,200 (Killion 2023, PMC10653296).
  pwid_test_cost:
    value: 25
    low: 8.3
    high: 75
    status: assumed
    note: The least that is assumed for any country.
  safety_cost:
    value: 72000000
    low: 24000000
    high: 220000000
    status: assumed
    note: For each inhabitant, 0.02% of GDP per head.
  health_spending:
    value: 9460000000
    source: WHO's health spending for 2022, via Gapminder; population from the World Bank
    note: >-
      USD 39 a head in 2022, public and private, × 243,700,667 people in 2022.

# The rest is written by tools/remake_examples.py.
planning:
  most_growth:
    value: 2
    note: Assumed of a strong national programme.
    status: assumed
  peak_share:
    value: 0.2
    note: Assumed of a strong national programme.
    status: assumed
  most_coverage:
    value: 0.9
    note: Assumed of a strong national programme.
    status: assumed
  plan: WHO targets by 2055
scenarios:
- name: Today's care
  description: Diagnosis and treatment go on as in 2023.
- name: No treatment
  description: Treatment stops. It shows what today's care is worth.
  care:
    treated: {2027: 0}
- name: Moderate scale-up
  description: Builds up to twice today's numbers, or 5% of the infected a year if that is more. It winds down
    as cases run out, and may then test less than today's care.
  care:
    newly_diagnosed:
      value: {2027: 325000, 2028: 405000, 2029: 405000, 2030: 405000, 2031: 405000, 2032: 405000, 2033: 405000,
        2034: 405000, 2035: 405000, 2036: 405000, 2037: 405000, 2038: 205000, 2039: 126000, 2040: 126000, 2041: 126000,
        2042: 126000, 2043: 126000, 2044: 113000, 2045: 56000, 2046: 28000, 2047: 15000}
      note: Builds up within the study's planning limits to twice today's numbers, or 5% of the infected a year
        if that is more. Testing winds down once a year would find more than 25% of those left, and treatment as
        the patients run out.
      status: assumed
    treated:
      value: {2027: 385000, 2028: 405000, 2029: 405000, 2030: 405000, 2031: 405000, 2032: 405000, 2033: 405000,
        2034: 405000, 2035: 405000, 2036: 405000, 2037: 405000, 2038: 405000, 2039: 405000, 2040: 405000, 2041: 405000,
        2042: 240000, 2043: 195000, 2044: 195000, 2045: 195000, 2046: 195000, 2047: 195000}
      note: Builds up within the study's planning limits to twice today's numbers, or 5% of the infected a year
        if that is more. Testing winds down once a year would find more than 25% of those left, and treatment as
        the patients run out.
      status: assumed
- name: Elimination
  description: Finds and treats nearly all who can be reached, as fast as the limits allow, and widens prevention.
  care:
    newly_diagnosed:
      value: {2027: 325000, 2028: 650000, 2029: 1300000, 2030: 1480000, 2031: 810000, 2032: 405000, 2033: 200000,
        2034: 126000, 2035: 126000, 2036: 126000, 2037: 126000, 2038: 88000, 2039: 44000, 2040: 22000, 2041: 2300,
        2046: 0}
      note: Builds up within the study's planning limits to the most that they allow. Testing winds down once a
        year would find more than 60% of those left, and treatment as the patients run out.
      status: assumed
    treated:
      value: {2027: 385000, 2028: 770000, 2029: 1540000, 2030: 1620000, 2031: 1620000, 2032: 480000, 2033: 230000,
        2034: 195000, 2035: 195000, 2036: 195000, 2037: 195000, 2038: 195000, 2039: 195000, 2040: 195000, 2041: 195000}
      note: Builds up within the study's planning limits to the most that they allow. Testing winds down once a
        year would find more than 60% of those left, and treatment as the patients run out.
      status: assumed
  prevention:
    oat:
      coverage:
        value: {2027: 0.11, 2028: 0.22, 2029: 0.34, 2030: 0.45}
        note: As wide as the limits of a plan allow.
        status: assumed
    nsp:
      coverage:
        value: {2027: 0.34, 2028: 0.52, 2029: 0.71, 2030: 0.9}
        note: As wide as the limits of a plan allow.
        status: assumed
    safety:
      coverage:
        value: {2027: 0.62, 2028: 0.75, 2029: 0.88, 2030: 1}
        note: As wide as the limits of a plan allow.
        status: assumed
- name: WHO targets by 2055
  description: 'The least-cost plan from 2027 to 2055 for: WHO targets. New infections down 80%: in 2031, the earliest
    year. Liver deaths down 65%: in 2044, the earliest year. 90% diagnosed: in 2034, the earliest year. 80% treated
    and cured: in 2032, the earliest year. New infections at most 5 per 100,000: in 2031, the earliest year. Liver
    deaths at most 2 per 100,000: in 2055, the earliest year. A year does at most 2 times what the year before did.
    No year diagnoses or treats more than 20% of those infected at the start.'
  care:
    newly_diagnosed:
      value: {2027: 285000, 2028: 570000, 2029: 930000, 2030: 960000, 2031: 970000, 2032: 830000, 2033: 500000,
        2034: 300000, 2035: 180000, 2036: 108000, 2037: 43500, 2038: 30, 2043: 23, 2063: 8, 2068: 5, 2093: 2}
      note: Found by a search of the model, not observed.
      status: assumed
    treated:
      value: {2027: 377000, 2028: 746000, 2029: 1480000, 2030: 1490000, 2031: 1040000, 2032: 890000, 2033: 550000,
        2034: 330000, 2035: 195000, 2036: 195000, 2037: 148000, 2038: 63000, 2043: 4300, 2053: 3550, 2058: 3050,
        2063: 2450, 2068: 1940, 2073: 1480, 2078: 1100, 2083: 810, 2088: 600, 2093: 460, 2098: 365}
      note: Found by a search of the model, not observed.
      status: assumed
  groups:
    pwid:
      tested_share:
        value: {2027: 0.3, 2028: 0.6, 2029: 0.9, 2053: 0.62, 2058: 0.1}
        note: Found by a search of the model, not observed.
        status: assumed
      treated:
        value: {2027: 7000, 2028: 21000, 2029: 49500, 2030: 19500, 2031: 4200, 2032: 1740, 2033: 1180, 2034: 1000,
          2035: 0}
        note: Found by a search of the model, not observed.
        status: assumed
  prevention:
    nsp:
      coverage:
        value: {2027: 0.34, 2028: 0.52, 2029: 0.71, 2030: 0.89}
        note: Found by a search of the model, not observed.
        status: assumed
    safety:
      coverage:
        value: {2027: 0.61, 2028: 0.72, 2029: 0.83, 2030: 0.94}
        note: Found by a search of the model, not observed.
        status: assumed
