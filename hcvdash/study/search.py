"""Finding an input by the words that people use for it."""

import difflib
import re

from hcvdash.study.study import Study

_EVERYDAY = {
    "prevalence burden carriers cases infected viremic hcv": "viraemic seroprevalence",
    "incidence transmission spread": "infections reinfection",
    "price cost money budget spending tariff expense fee": "cost price",
    "drug medicine medication daa antiviral therapy treatment": "course treated svr uptake eligible",
    "efficacy effectiveness success response": "svr failure",
    "fibrosis scarring": "f0 f1 f2 f3",
    "hcc carcinoma tumour tumor": "cancer",
    "mortality dying survival fatality": "death mortality",
    "testing screening detection diagnosis aware": "diagnosed diagnosis test screening",
    "pcr confirmatory": "rna",
    "pwid idu injecting injection users": "inject",
    "harm reduction needles syringes methadone oat ost nsp": "prevention needle syringe opioid agonist",
    "immigrants immigration migration foreign abroad refugees": "migrant migration arrivals",
    "blood": "transfusion",
    "threshold wtp icer": "willingness",
    "discounting interest": "discount",
    "quality qol qaly daly": "utility disability measure",
    "restrictions eligibility criteria": "eligible",
    "dropout ltfu linkage": "lost",
    "horizon": "end",
    "sex gender male women": "men",
    "immunisation immunization vaccine jab": "vaccination",
    "hospitalisation hospitalization admission": "admitted hospital",
}
"""Words that people type, and the words of the declarations that they stand for."""
_FILLERS = {"a", "the", "of", "for", "per", "in", "to", "and", "with", "who", "rate", "rates", "number", "disease"}
_MEANT, _LABEL, _PLACE, _HELP = 5, 3, 2, 1


def find_inputs(study: Study, text: str) -> list[str]:
    """The keys of the inputs that every word of `text` leads to, the likeliest first. With no words, all of them.

    A word may be unfinished, plural or slightly misspelt. An input's help counts only if no name matches.
    """
    described = {
        declared.key: (
            _words(declared.label),
            _words(f"{topic.label} {declared.key} {study.unit(declared.key)}"),
            _words(declared.help),
        )
        for topic in study.kind.topics
        for declared in topic.inputs
        if declared.offered(study)
    }
    known = {word for parts in described.values() for part in parts for word in part} | {*_words(" ".join(_EVERYDAY))}
    typed = _words(re.sub(r"(?i)\bdrugs? use(rs?)?\b", "inject", text[:200]))  # "drug" alone means the medicine
    wanted = [_spelt(word, known) for word in [word for word in typed if word not in _FILLERS] or typed]
    scores = {key: [_score(word, *parts) for word in wanted] for key, parts in described.items()}
    for least in (_PLACE, _HELP):
        if found := [key for key, own in scores.items() if all(score >= least for score in own)]:
            return sorted(found, key=lambda key: (study[key] is None, -sum(scores[key])))
    return []


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.casefold())


def _spelt(word: str, known: set[str]) -> str:
    word = word.removesuffix("s") if len(word) > 3 else word
    if any(one.startswith(word) for one in known):
        return word
    return next(iter(difflib.get_close_matches(word, known, 1, 0.8)), word)


def _score(word: str, label: list[str], place: list[str], explanation: list[str]) -> int:
    def among(words: list[str], *starts: str) -> bool:
        return any(one.startswith(starts) for one in words)

    meant = [
        one for typed, own in _EVERYDAY.items() if len(word) > 2 and among(typed.split(), word) for one in own.split()
    ]
    if named := _LABEL * among(label, word) + among(label[:1], word) + _MEANT * among(label, *meant):
        return named
    return _PLACE if among(place, word, *meant) else _HELP * among(explanation, word)
