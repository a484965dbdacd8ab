# Inputs that are left out take their published defaults: see docs/inputs.md.
format: 1
name: Switzerland
description: >-
  Calibrated to the federal estimate for the end of 2016. That estimate is disputed: a 2023 study puts
  the number infected under 10,000. The history of infection is assumed.

years: {start: 1950, end: 2100}

population:
  country: CHE

epidemic:
  known:
    year: 2016
    viraemic:
      value: 39500
      low: 36000
      high: 43000
      source: Swiss Federal Office of Public Health, estimate for the end of 2016
      note: Disputed. A 2023 study puts it under 10,000.
    diagnosed:
      value: 21900
      source: Polaris Observatory (CDA Foundation), May 2025 extract
    new_infections:
      value: 200
      low: 80
      high: 500
      status: assumed
      note: Within the country. With the arrivals, it is about what the curve alone would give.
  incidence:
    curve:
      value: {1950: 1, 1970: 4, 1980: 8, 1990: 11, 1995: 7, 2000: 4.5, 2010: 2.5}
      status: assumed
      note: An epidemic driven by injecting, which falls after blood screening and harm reduction begin.
    ages:
      value: {0-14: 0.03, 15-24: 0.40, 25-34: 0.35, 35-49: 0.16, 50-69: 0.06}
      status: assumed
    years_earlier: {value: 0, low: -10, high: 10, status: assumed}
    years_older: {value: 0, low: -5, high: 5, status: assumed}
    male_share:
      value: 0.6
      low: 0.5
      high: 0.7
      status: assumed
      note: 60% of notified cases are men. The same share of new infections is assumed.
    follows_prevalence: {value: 0.5, low: 0.1, high: 0.9, status: assumed}
  reinfection: {value: 0.002, low: 0.0005, high: 0.008, status: assumed}
  genotypes:
    value: {g1: 0.52, g2: 0.09, g3: 0.29, g4: 0.10}
    low: {g1: 0.42, g2: 0.05, g3: 0.20, g4: 0.05}
    high: {g1: 0.62, g2: 0.15, g3: 0.38, g4: 0.16}
    status: assumed
  pwid_share: {value: 0.15, low: 0.05, high: 0.3, status: assumed}
  transfusion_share: {value: 0.1, low: 0.03, high: 0.2, status: assumed}

care:
  newly_diagnosed:
    value: {2015: 1026, 2016: 994, 2018: 914, 2019: 731, 2020: 643, 2021: 677, 2022: 683}
    source: Polaris Observatory (CDA Foundation), May 2025 extract, for 2015 to 2023
    note: The 2023 figure is assumed to hold. The model adds late presenters, whom these figures may include.
  treated:
    value: {2000: 900, 2015: 2287, 2016: 1930, 2017: 3039, 2018: 3234, 2019: 1784, 2020: 979, 2021: 883, 2022: 714, 2023: 793}
    source: Polaris Observatory (CDA Foundation), May 2025 extract, for 2015 to 2023 only
    status: assumed
    note: The 900 a year from 2000 to 2014 is assumed, and so is that the 2023 figure holds.
  treated_were_diagnosed: true
  svr:
    value:
      g1: {2000: 0.494, 2015: 0.957, 2017: 0.95}
      g2: {2000: 0.494, 2015: 0.941, 2017: 0.95}
      g3: {2000: 0.494, 2015: 0.916, 2017: 0.95}
      g4: {2000: 0.494, 2015: 0.860, 2017: 0.95}
    low:
      g1: {2000: 0.40, 2015: 0.93, 2017: 0.91}
      g2: {2000: 0.40, 2015: 0.84, 2017: 0.91}
      g3: {2000: 0.40, 2015: 0.85, 2017: 0.91}
      g4: {2000: 0.40, 2015: 0.75, 2017: 0.91}
    high:
      g1: {2000: 0.60, 2015: 0.975, 2017: 0.98}
      g2: {2000: 0.60, 2015: 0.98, 2017: 0.98}
      g3: {2000: 0.60, 2015: 0.96, 2017: 0.98}
      g4: {2000: 0.60, 2015: 0.93, 2017: 0.98}
    source: >-
      To 2014: peginterferon, all genotypes, PROPHESYS, doi:10.1002/hep.25892. 2015 and 2016: direct-acting
      antivirals in Switzerland, doi:10.4414/smw.2018.14560. From 2017: cured over treated, Polaris Observatory.
    note: The ranges are assumed.
  eligible_stages:
    value:
      2000: [f1, f2, f3, f4]
      2015: [f2, f3, f4]
      2018: [f0, f1, f2, f3, f4, dc]
    status: assumed
  eligible_ages: {value: 15-84, status: assumed}
  unreached_share: {value: 0.05, low: 0.01, high: 0.15, status: assumed}
  transplants:
    value: {1995: 15, 2005: 25, 2018: 15}
    low: {1995: 8, 2005: 15, 2018: 8}
    high: {1995: 25, 2005: 40, 2018: 25}
    status: assumed
  transplants_follow_need: true

screening:
  yield_falls: true
  targeting:
    value: 10
    low: 4
    high: 25
    status: assumed
    note: Testing is by risk, such as past injecting, and not at random.
  lost_to_follow_up: {value: 0.15, low: 0.05, high: 0.3, status: assumed}
  false_positives: {value: 0.002, low: 0.0005, high: 0.01, status: assumed}
  most_per_case: {value: 2000, status: assumed}
  most_tested: {value: 0.2, status: assumed}

groups:
  pwid:
    people:
      value: 10160
      low: 7000
      high: 13000
      source: Bruggmann et al. 2017, doi:10.4414/smw.2017.14543, for 2015
      note: The range is assumed.
    prevalence:
      value: 0.42
      low: 0.3
      high: 0.5
      source: Bruggmann et al. 2017, doi:10.4414/smw.2017.14543, for 2015
      note: The range is assumed.
    new_infections:
      value: 55
      low: 25
      high: 200
      source: Bruggmann et al. 2017, doi:10.4414/smw.2017.14543
      note: The range is assumed. It would take several times as many to keep the share infected steady.
  migrants:
    people: {value: 2400000, low: 2200000, high: 2600000, status: assumed}
    share:
      value: 0.56
      low: 0.4
      high: 0.65
      source: Bihl et al. 2022, PMC9299769, for 2020
      note: Taken to hold earlier, and to leave out those who inject. The range is assumed.
    arrivals:
      value: 300
      low: 100
      high: 700
      status: assumed
      note: No published figure was found. It is 0.2% of about 150,000 immigrants a year.
    arrival_ages:
      value: {0-19: 0.03, 20-39: 0.5, 40-59: 0.4, 60-74: 0.07}
      status: assumed
    arrival_stages:
      value: {f0: 0.3, f1: 0.32, f2: 0.17, f3: 0.13, f4: 0.08}
      status: assumed
    male_share: {value: 0.55, low: 0.45, high: 0.65, status: assumed}
    leaving: {value: 0.01, low: 0.003, high: 0.025, status: assumed}

prevention:
  oat:
    coverage:
      value: 0.65
      low: 0.5
      high: 0.75
      status: assumed
      note: Over 85% are in some harm reduction (doi:10.4414/smw.2017.14543). The share in each kind was not found.
  nsp:
    coverage: {value: 0.6, low: 0.4, high: 0.75, status: assumed}
    syringes: {value: 365, low: 200, high: 700, status: assumed, note: One a day.}

economics:
  start: 2027
  currency: CHF
  threshold:
    value: 97000
    low: 48000
    high: 190000
    status: assumed
    note: >-
      1.02 times GDP per head (USD 107,702 in 2024, World Bank), from 9.1 times health spending per head, as in the
      USA and Mauritius. Converted at 0.88044 CHF for 1 USD.
  discount:
    costs: {value: 0.03, status: assumed}
    health: {value: 0.03, status: assumed}
  treatment_cost:
    value: 30000
    low: 15000
    high: 33000
    status: assumed
    note: A course has cost about CHF 30,000 since October 2017. That this price holds is assumed.
  antibody_test_cost:
    value: 18
    low: 8.8
    high: 35
    status: assumed
    note: >-
      As in a model of Korea, the only high-income country at hand (BMJ Global Health, table 1). Converted at 0.88044
      CHF for 1 USD.
  rna_test_cost:
    value: 130
    low: 66
    high: 260
    status: assumed
    note: >-
      As in a model of Korea, the only high-income country at hand (BMJ Global Health, table 1). Converted at 0.88044
      CHF for 1 USD.
  diagnosis_cost:
    value: 580
    low: 190
    high: 1800
    status: assumed
    note: >-
      Staging, visits and tests, at six times their cost in Georgia and Pakistan, like RNA tests. Converted at 0.88044
      CHF for 1 USD.
  transplant_cost:
    value: 340000
    low: 110000
    high: 1100000
    status: assumed
    note: >-
      The same multiple of GDP per head (USD 107,702 in 2024, World Bank) as in Ireland (Kieran 2015, PMC4624167).
      Converted at 0.88044 CHF for 1 USD.
  care_cost:
    value: {f0: 970, f1: 970, f2: 970, f3: 1100, f4: 4500, dc: 21000, hcc: 56000, lt: 13000}
    low: {f0: 340, f1: 340, f2: 340, f3: 340, f4: 1500, dc: 7000, hcc: 18000, lt: 4500}
    high: {f0: 3000, f1: 3000, f2: 3000, f3: 3200, f4: 13000, dc: 62000, hcc: 170000, lt: 40000}
    status: assumed
    note: >-
      The same multiple of GDP per head (USD 107,702 in 2024, World Bank) as in Ireland (Kieran 2015, PMC4624167).
      Converted at 0.88044 CHF for 1 USD.
  care_cost_cured:
    value: {f3: 410, f4: 1800}
    low: {f3: 140, f4: 600}
    high: {f3: 1200, f4: 5400}
    status: assumed
    note: >-
      Surveillance for liver cancer, at 40% of the cost of care before the cure. Converted at 0.88044 CHF for 1 USD.
  oat_cost:
    value: 9500
    low: 3200
    high: 28000
    status: assumed
    note: 10% of GDP per head.
  nsp_cost:
    value: 1900
    low: 630
    high: 5700
    status: assumed
    note: >-
      2% of GDP per head. Across countries, 200 syringes cost from USD 16 to 4,200 (Killion 2023, PMC10653296).
  pwid_test_cost:
    value: 190
    low: 63
    high: 570
    status: assumed
    note: 0.2% of GDP per head.
  migrants_test_cost:
    value: 40
    low: 20
    high: 120
    status: assumed
    note: An antibody test, as much again for outreach, and the RNA tests that follow.
  health_spending:
    value: 84700000000
    source: WHO's health spending for 2022, via Gapminder; population from the World Bank
    note: >-
      USD 10,963 a head in 2022, public and private, × 8,777,088 people in 2022. Converted at 0.88044 CHF for 1 USD.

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
  plan: Swiss Hepatitis Strategy by 2036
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
      value: {2027: 1360, 2028: 1380, 2029: 1380, 2030: 1380, 2031: 690, 2032: 690, 2033: 690, 2034: 690, 2035: 690,
        2036: 690, 2037: 690, 2038: 560, 2039: 365, 2040: 365, 2041: 365, 2042: 365, 2043: 365, 2044: 365, 2045: 365,
        2046: 365, 2047: 365, 2048: 365, 2049: 365, 2050: 365, 2051: 365, 2052: 365, 2053: 365}
      note: Builds up within the study's planning limits to twice today's numbers, or 5% of the infected a year
        if that is more. Testing winds down once a year would find more than 25% of those left, and treatment as
        the patients run out.
      status: assumed
    treated:
      value: {2027: 1580, 2028: 1600, 2029: 1600, 2030: 1600, 2031: 1600, 2032: 1600, 2033: 1600, 2034: 1600, 2035: 1600,
        2036: 1600, 2037: 1600, 2038: 1600, 2039: 1600, 2040: 1210, 2041: 800, 2042: 800, 2043: 800, 2044: 800,
        2045: 800, 2046: 800, 2047: 800, 2048: 800, 2049: 800, 2050: 800, 2051: 800, 2052: 800, 2053: 800}
      note: Builds up within the study's planning limits to twice today's numbers, or 5% of the infected a year
        if that is more. Testing winds down once a year would find more than 25% of those left, and treatment as
        the patients run out.
      status: assumed
- name: Elimination
  description: Finds and treats nearly all who can be reached, as fast as the limits allow, and widens prevention.
  care:
    newly_diagnosed:
      value: {2027: 1360, 2028: 2700, 2029: 2500, 2030: 1240, 2031: 690, 2032: 690, 2033: 690, 2034: 690, 2035: 690,
        2036: 690, 2037: 365, 2038: 365, 2039: 365, 2040: 365, 2041: 365, 2042: 365, 2043: 365, 2044: 365, 2045: 365,
        2046: 365, 2047: 365, 2048: 365, 2049: 365, 2050: 365, 2051: 365, 2052: 365, 2053: 365, 2054: 365, 2055: 365}
      note: Builds up within the study's planning limits to the most that they allow. Testing winds down once a
        year would find more than 60% of those left, and treatment as the patients run out.
      status: assumed
    treated:
      value: {2027: 1580, 2028: 3150, 2029: 4950, 2030: 4950, 2031: 4950, 2032: 1440, 2033: 800, 2034: 800, 2035: 800,
        2036: 800, 2037: 800, 2038: 800, 2039: 800, 2040: 800, 2041: 800, 2042: 800, 2043: 800, 2044: 800, 2045: 800,
        2046: 800, 2047: 800, 2048: 800, 2049: 800, 2050: 800, 2051: 800, 2052: 800, 2053: 800, 2054: 800, 2055: 800}
      note: Builds up within the study's planning limits to the most that they allow. Testing winds down once a
        year would find more than 60% of those left, and treatment as the patients run out.
      status: assumed
    eligible_ages:
      2027: 3+
  prevention:
    oat:
      coverage:
        value: {2027: 0.68, 2028: 0.71, 2029: 0.74, 2030: 0.78}
        note: As wide as the limits of a plan allow.
        status: assumed
    nsp:
      coverage:
        value: {2027: 0.68, 2028: 0.75, 2029: 0.82, 2030: 0.9}
        note: As wide as the limits of a plan allow.
        status: assumed
- name: Swiss Hepatitis Strategy by 2036
  description: 'The least-cost plan from 2027 to 2036 for: Swiss Hepatitis Strategy. Out of reach: New infections
    down 90% by 2030. People infected down 90%: in 2032, the earliest year. Liver transplants among the viraemic
    down 90%: in 2033, the earliest year. New liver cancer among the viraemic down 90%: in 2036, the earliest year.
    A year does at most 2 times what the year before did. No year diagnoses or treats more than 20% of those infected
    at the start.'
  care:
    newly_diagnosed:
      value: {2027: 1360, 2028: 2700, 2029: 3500, 2030: 1740, 2031: 870, 2032: 610, 2033: 610, 2034: 610, 2035: 400,
        2060: 325, 2070: 280}
      note: Found by a search of the model, not observed.
      status: assumed
    treated:
      value: {2027: 1580, 2028: 3150, 2029: 4950, 2030: 4950, 2031: 4950, 2032: 2900, 2033: 800, 2034: 800, 2035: 800,
        2040: 500, 2065: 400}
      note: Found by a search of the model, not observed.
      status: assumed
