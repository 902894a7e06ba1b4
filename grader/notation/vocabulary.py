"""The French and English words that stand around a result, by what they do. Lower case, no accents."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


def _phrases(text: str) -> tuple[str, ...]:
    return tuple(phrase.strip() for phrase in text.split(","))


APPROXIMATIONS = _phrases("""
    environ, env., a peu pres, approximativement, sensiblement, exactement, pres de, de l'ordre de,
    finalement, about, approximately, approx., approx, roughly, around, nearly, exactly, circa, finally,
    simply, simplement""")
CONSEQUENCES = _phrases("""
    donc, d'ou, d ou, dou, soit, alors, ainsi, c'est-a-dire, c'est a dire, cad, c-a-d, par consequent,
    par suite, ce qui donne, so, hence, thus, therefore, then, i.e., that is, which gives, giving""")
ANNOUNCEMENTS = _phrases("""
    on trouve, on obtient, on aura, on a, nous avons, nous obtenons, nous trouvons, je trouve,
    j'obtiens, il vient, application numerique, a.n., a.n, n.a., n.a, we get, we find, we have,
    we obtain, i get, i find, i got, donne, gives, yields, c'est, it is, it's""")
EQUALS = _phrases("""
    est egale a, est egal a, sont egaux a, egale a, egal a, egale, egal, est de, sera de, vaut, valent,
    est, sera, s'eleve a, s'ecrit, atteint, is equal to, equal to, equals, is given by, est donnee par,
    est donne par, is, will be, reaches, comes to""")
ALTERNATIVES = _phrases("""
    ou bien, ou, or, either, sinon, voire, otherwise, peut-etre, peut etre, peutetre, maybe, perhaps,
    probablement, probably, possibly, sans doute, je pense, je crois, i think, i guess, au hasard,
    unsure, versus, vs""")
DENIALS = _phrases("""
    pas, non, not, no, faux, fausse, false, wrong, incorrect, incorrecte, jamais, never, impossible,
    erreur, isn't, doesn't, don't, cannot, can't""")

# Before another relation, these start a new statement.
LINKS = _words("""
    et and avec with où where car because since puisque comme as pour for en at à quand when lorsque si
    if puis sachant mais but""")
# After a value, these start a remark on it.
REMARKS = LINKS | _words("""
    au aux dans de du des d sur vers le la les l ce cette qui selon apres par on in of to from the this
    which by after through across along via using into regime ecoulement flow laminaire laminar
    turbulent turbulente sinon otherwise ok cqfd arrondi arrondie rounded total totale totaux""")
SMALL_WORDS = REMARKS | _words("""
    un une il elle se sa son ses ne n qu que y a an it its us we be are has was est is rep ans cas bac
    loi eau air mur fin rod tip hot net sun law one two six eq""")
# A lead-in may end in one of these just before a formula.
LEAD_ENDS = _words("""
    de d que that by par of avec with et and car because since mais but puis comme as reponse answer
    resultat result""")

CHANGERS = _words("""
    moins minus plus negatif negative oppose opposite double doubler doubled triple quadruple moitie
    demi demie half halved tiers third quart quarter twice fois times multiplie multiplied divise
    divided inverse reciprocal carre carres squared cube cubed racine root exposant exponent fourth
    logarithme logarithm exponentielle exponential sinus sine cosinus cosine tangente tangent dizaine
    dizaines cent cents centaine centaines mille milles millier milliers million millions milliard
    milliards dixieme centieme millieme hundred hundreds thousand thousands billion billions tenth
    hundredth thousandth pourcent percent pourcentage percentage absolue absolute kilo mega giga milli
    micro centi nano chaque chacun chacune each per every apiece inferieur inferieure superieur
    superieure less more greater least most below above under dessus dessous jusqu sauf except entre
    between""")
NOT_ALWAYS_UNITS = _words("second seconde min pied pieds foot tour mi")
# "par", "sur" and "over" divide, as in "par ailette", unless one of these follows.
NO_DIVISORS = _words("""
    la le les l ce cette toute tout the both symetrie definition hypothese reciprocite conservation
    convection conduction rayonnement integration identification analogie calcul interpolation iteration
    substitution effet bilan""")
