# ruff: noqa: RUF001
"""The words by which remarks speak of units and senses, in the languages most often met.

Each pattern is for text that `folded` has brought to one spelling.
"""

import re
import unicodedata

_LETTER = "a-zа-я"


def folded(text: str) -> str:
    """Lower case without accents, and with spaces for underscores."""
    if not text.isascii():
        text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
        text = re.sub("[\u2010-\u2015\u2212]", "-", unicodedata.normalize("NFC", text))
    return text.casefold().replace("_", " ")


def any_of(*groups: str) -> str:
    """A pattern for any one of the words, which spaces separate; ~ is a gap within a word."""
    words = sorted(" ".join(groups).split(), key=len, reverse=True)
    return rf"(?<![{_LETTER}])(?:{'|'.join(words).replace('~', '[- ]*')})(?![{_LETTER}])"


RADIANS = any_of(
    "rads? radia+n(?!ce)[a-z]* radialen radyan bogenmass рад радиан[а-я]* 弧度 ラジアン 라디안"
)
DEGREES = any_of(
    "degs? degrees? degres? grad gradmass grados? gradi graus? graden grader stopni(?:e|ach)?",
    "derece град градус[а-я]* (?<![弧角速精温長长])度 °",
)
OTHER_ANGLE_UNITS = any_of(
    r"gons? neugrad gradians? (?<=\ben\s)grades grads (?<=angles\sin\s)grad mrad milli~radians?",
    "mdeg (?:milli|centi|deci)~degrees? arc~min(?:ute)?s? arc~sec(?:ond)?s? dms d+[.]mm(?:ss)?",
    r"deg(?:ree)?s?[-.,/\s]*(?:and~)?min(?:ute)?s? umdrehungen",
    r"(?<=in\s)(?:turns|rev(?:olution)?s?|cycles|mils) (?<=[(\[])(?:turns|revs?)(?![.\s]+\w\W)",
    r"(?:multiples?|units?|fractions?)~of~(?:2?pi|2?π|a~turn) normali[sz]ed~by",
    r"(?:units?|angles?)\s*[:=]\s*(?:grad|turns|rev(?:olution)?s?) ^(?:turns|revs?)$",
    r"(?:angles?|theta|phi|θ|φ)\s*/\s*(?:pi|π)",
)
ANGLES = any_of(
    "angular~(?:position|displacement|value|coordinate|unit)s?",
    "angles? theta phi psi alpha θ φ ψ α rotations? orientations? headings? yaw winkel",
    "drehwinkel winkelangaben angulos? angol[oi] hoek(?:en)? katy? vink(?:el|lar|ler)",
    "угол углы 角度 각도",
)
LENGTHS = any_of(
    "lengths? dimensions? coordinates? positions? distances? langen? masse koordinaten",
    "longueurs? coordonnees longitudes coordenadas lunghezze",
)
EVERYTHING = any_of(
    "all units? values poses data alle einheit(?:en)? unites? unidad(?:es)? unita единицы",
    "単位 单位 단위",
)
IN = any_of("in en em im w i в")
FILLER = any_of(
    "the are is as and with here below above given measured expressed stated taken counted note",
    "nb increas(?:es?|ing) of direction sense convention sign column",
    "body x y z t s sind ist die der und angegeben",
    "gemessen hinweis les le la l sont est et sens dans exprimes los las el son estan sentido",
    "gli sono senso os zijn de стрелке は で です 制 为 是 以 が を 方向 방향",
)
HEDGES = any_of(
    "if or not no never unless convert[a-z]* multipl[a-z]* divided? original(?:ly)? formerly",
    "previous(?:ly)? earlier be would should could can may maybe might must perhaps",
    r"w(?:as|ere)(?!\s(?:measured|recorded)) probably todo only except other another expects?",
    "needs? requires? wants? old nicht oder falls wenn statt fruher pas ou si non nao niet nie",
    "не или 不 非 ない",
)
PARTS = any_of(
    r"crank rocker input output first last rows? (?:pose|line)s?\s[0-9]+ kurbel tolerances?",
    "errors? results? velocit(?:y|ies) speeds? rates?",
)
"""What a statement may be confined to."""
COUNTER_CLOCKWISE = any_of(
    "(?:counter|anti)~clock~wise ccw acw c[.]c[.]w (?:ent)?gegen~(?:de[nm])?~uhrzeiger(?:sinn)?",
    "anti~h?ora(?:ire|rio) (?:inverse|contraire)~des~aiguilles tegen~de~klok moturs",
    "contra(?:rio)?~(?:a|al~de)?~las~(?:agujas|manecillas) против~часовои",
    "↺ ⟲ 逆时针 逆時針 反時計[回周]り 반시계",
)
CLOCKWISE = any_of(
    r"clock~wise cw c[.]w(?![.]\s(?!pos)[a-z]) uhrzeiger(?:sinn|richtung)? h?ora(?:ire|rio)",
    r"rechts~(?:drehend|herum) (?:drehrichtung|drehsinn)\W+rechts left~hand~rule",
    "aiguilles agujas manecillas met~de~klok~mee medurs wskazowek по~часовои",
    "↻ ⟳ 顺时针 順時針 時計[回周]り 시계",
)
POSITIVE = any_of("positi(?:ve?|fs?|v[oi]s?|ef) положительн[а-я]* 正 [+](?:ve)?")
NEGATIVE = any_of("negati(?:ve?|fs?|v[oi]s?|ef) minus отрицательн[а-я]* 负 負 -ve")
