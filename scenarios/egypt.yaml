# Inputs that are left out take their published defaults: see docs/inputs.md.
format: 1
name: Egypt
description: >-
  Calibrated to the Polaris Observatory's estimate for the end of 2014, with its yearly numbers diagnosed and
  treated since. Those are modelled figures, not counts. The history of infection is assumed.

years: {start: 1950, end: 2100}

population:
  country: EGY

epidemic:
  known:
    year: 2014
    viraemic:
      value: 3943000
      low: 3000000
      high: 4900000
      source: Polaris Observatory (CDA Foundation), May 2025 extract
      note: The range is assumed.
    diagnosed:
      value: 1100000
      source: Polaris Observatory (CDA Foundation), May 2025 extract
    new_infections:
      value: 8939
      low: 4000
      high: 60000
      status: assumed
      note: >-
        Set so that the model has the 4,959 new chronic infections that the Polaris Observatory gives for 2022.
  incidence:
    curve:
      value: {1950: 1, 1960: 3.07, 1970: 7.93, 1980: 14.21, 1990: 19.04, 2000: 13.95, 2010: 8.57, 2014: 8.17}
      status: assumed
      note: The pattern 'Health-care-driven, past its peak', as a new study has it.
    ages:
      value: {0-4: 0.087, 5-14: 0.179, 15-24: 0.278, 25-34: 0.21, 35-49: 0.171, 50-69: 0.075}
      status: assumed
      note: From the same pattern.
    years_earlier: {value: 0, low: -10, high: 10, status: assumed}
    years_older: {value: 0, low: -5, high: 5, status: assumed}
    male_share: {value: 0.54, low: 0.45, high: 0.62, status: assumed}
    follows_prevalence: {value: 0.5, low: 0.1, high: 0.9, status: assumed}
  reinfection: {value: 0.0002, low: 0.00005, high: 0.002, status: assumed}
  genotypes:
    value: {g1: 0.08, g3: 0.02, g4: 0.90}
    low: {g1: 0.03, g3: 0.005, g4: 0.82}
    high: {g1: 0.15, g3: 0.05, g4: 0.96}
    status: assumed
  pwid_share: {value: 0.03, low: 0.005, high: 0.1, status: assumed}
  transfusion_share: {value: 0.08, low: 0.02, high: 0.25, status: assumed}

care:
  newly_diagnosed:
    value:
      {2015: 250000, 2016: 250000, 2017: 400000, 2018: 1653293, 2019: 235401,
       2020: 24888, 2021: 9481, 2022: 6228, 2023: 331}
    source: Polaris Observatory (CDA Foundation), May 2025 extract, for 2015 to 2023
    note: The 2023 figure is assumed to hold. The model adds late presenters, whom these figures may include.
  treated:
    value:
      {2015: 827094, 2016: 341733, 2017: 478530, 2018: 226152, 2019: 1600000,
       2020: 15000, 2021: 5000, 2022: 3000, 2023: 306}
    source: Polaris Observatory (CDA Foundation), May 2025 extract, for 2015 to 2023
    note: The 2023 figure is assumed to hold. Treatment before 2015 is left out.
  treated_were_diagnosed: true
  svr:
    value: {2015: 0.90, 2016: 0.95, 2019: 0.99}
    low: {2015: 0.85, 2016: 0.91, 2019: 0.95}
    high: {2015: 0.94, 2016: 0.97, 2019: 0.995}
    source: Cured over treated, Polaris Observatory (CDA Foundation), May 2025 extract
    note: The ranges are assumed.
  unreached_share: {value: 0.05, low: 0.01, high: 0.15, status: assumed}

screening:
  yield_falls: true
  targeting: {value: 4, low: 1.5, high: 12, status: assumed}
  lost_to_follow_up: {value: 0.2, low: 0.05, high: 0.45, status: assumed}
  false_positives: {value: 0.002, low: 0.0005, high: 0.01, status: assumed}
  most_per_case: {value: {2027: 3000}, status: assumed}
  most_tested: {value: 0.2, status: assumed}

# About 93,000 people inject drugs. The share infected among them was not found, so they are no group here.
prevention:
  safety:
    coverage: {value: 0.75, low: 0.6, high: 0.8, status: assumed}
    risk:
      value: 0.3
      low: 0.1
      high: 0.6
      status: assumed
      note: >-
        Reused equipment caused 40% of the world's new infections in 2000 (Dziekan 2003, Bull World Health Organ
        81:277). This has it cause about a third.

economics:
  start: 2027
  currency: USD
  threshold:
    value: 1300
    low: 650
    high: 2600
    status: assumed
    note: >-
      A healthy year of life is worth 0.39 times GDP per head (USD 3,338 in 2024, World Bank), as in Pichon-Riviere 2023
      (Lancet Glob Health 11:e833, whose healthy years are QALYs).
  discount:
    costs: {value: 0.03, status: assumed}
    health: {value: 0.03, status: assumed}
  treatment_cost:
    value: 74
    low: 31
    high: 200
    status: assumed
    note: A local generic course has cost USD 74. That this price holds is assumed.
  antibody_test_cost:
    value: 4
    low: 1
    high: 15
    status: assumed
    note: >-
      From prices in Egypt, Georgia and Pakistan (PMC8525773, PMC10227952).
  rna_test_cost:
    value: 25
    low: 5
    high: 43
    status: assumed
    note: >-
      From prices in Egypt, Georgia and Pakistan (PMC8525773, PMC10227952).
  diagnosis_cost:
    value: 110
    low: 37
    high: 330
    status: assumed
    note: >-
      The staging, visits and tests that go with a course, as in Georgia and Pakistan (PMC10227952, PMC8525773).
  care_cost:
    value: {f0: 57, f1: 57, f2: 57, f3: 59, f4: 120, dc: 1200, hcc: 1100, lt: 470}
    low: {f0: 19, f1: 19, f2: 19, f3: 20, f4: 39, dc: 390, hcc: 360, lt: 160}
    high: {f0: 170, f1: 170, f2: 170, f3: 180, f4: 350, dc: 3500, hcc: 3300, lt: 1400}
    status: assumed
    note: >-
      The same multiple of GDP per head (USD 3,338 in 2024, World Bank) as in the costing studies at hand (their
      typical value).
  care_cost_cured:
    value: {f3: 24, f4: 47}
    low: {f3: 7.9, f4: 16}
    high: {f3: 71, f4: 140}
    status: assumed
    note: >-
      Surveillance for liver cancer, at 40% of the cost of care before the cure.
  safety_cost:
    value: 75000000
    low: 25000000
    high: 230000000
    status: assumed
    note: For each inhabitant, 0.02% of GDP per head.
  health_spending:
    value: 19300000000
    source: WHO's health spending for 2022, via Gapminder; population from the World Bank
    note: >-
      USD 171 a head in 2022, public and private, × 112,618,250 people in 2022.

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
  plan: WHO absolute rates by 2041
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
      value: {2027: 16100, 2028: 10100, 2029: 5000, 2030: 4250, 2031: 4250, 2032: 4250, 2033: 4250, 2034: 4250,
        2035: 4250, 2036: 4250, 2037: 4250, 2038: 4250}
      note: Builds up within the study's planning limits to twice today's numbers, or 5% of the infected a year
        if that is more. Testing winds down once a year would find more than 25% of those left, and treatment as
        the patients run out.
      status: assumed
    treated:
      value: {2027: 16100, 2028: 20000, 2029: 20000, 2030: 20000, 2031: 20000, 2032: 20000, 2033: 20000, 2034: 20000,
        2035: 20000, 2036: 20000, 2037: 13600, 2038: 5300, 2068: 4650}
      note: Builds up within the study's planning limits to twice today's numbers, or 5% of the infected a year
        if that is more. Testing winds down once a year would find more than 25% of those left, and treatment as
        the patients run out.
      status: assumed
- name: Elimination
  description: Finds and treats nearly all who can be reached, as fast as the limits allow, and widens prevention.
  care:
    newly_diagnosed:
      value: {2027: 16100, 2028: 32000, 2029: 20500, 2030: 12200, 2031: 3400, 2032: 2650}
      note: Builds up within the study's planning limits to the most that they allow. Testing winds down once a
        year would find more than 60% of those left, and treatment as the patients run out.
      status: assumed
    treated:
      value: {2027: 16100, 2028: 32000, 2029: 64000, 2030: 80000, 2031: 45500, 2032: 3900, 2047: 3400, 2067: 2950}
      note: Builds up within the study's planning limits to the most that they allow. Testing winds down once a
        year would find more than 60% of those left, and treatment as the patients run out.
      status: assumed
  prevention:
    safety:
      coverage:
        value: {2027: 0.81, 2028: 0.88, 2029: 0.94, 2030: 1}
        note: As wide as the limits of a plan allow.
        status: assumed
- name: WHO absolute rates by 2041
  description: 'The least-cost plan from 2027 to 2041 for: WHO absolute rates. Liver deaths at most 2 per 100,000:
    in 2041, the earliest year. A year does at most 2 times what the year before did. No year diagnoses or treats
    more than 20% of those infected at the start.'
  care:
    newly_diagnosed:
      value: {2027: 5300, 2028: 7300, 2029: 10200, 2030: 14100, 2031: 19700, 2032: 10000, 2033: 5000, 2034: 2500,
        2035: 1250, 2036: 620, 2037: 335}
      note: Found by a search of the model, not observed.
      status: assumed
    treated:
      value: {2027: 16100, 2028: 32000, 2029: 64000, 2030: 80000, 2031: 21500, 2032: 11100, 2033: 6000, 2034: 3450,
        2035: 2200, 2036: 1520, 2037: 1230, 2042: 1020, 2047: 770, 2052: 580, 2057: 435, 2062: 330}
      note: Found by a search of the model, not observed.
      status: assumed
