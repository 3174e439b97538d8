"""Where each revision puts its fields. The names are PSS/E's, and each list stops at the last one used."""

from engine.formats.network.psse.records import Layout

REVISIONS = (32, 33, 34, 35)


def _layout(names: str) -> Layout:
    return {name: position for position, name in enumerate(names.split())}


HEADER = _layout("IC SBASE REV")


def layouts(revision: int) -> dict[str, Layout]:
    def since(first: int, names: str) -> str:
        return names if revision >= first else ""

    rates = " ".join(f"RATE{number}" for number in range(1, 13 if revision >= 34 else 4))
    generation = since(34, "OWNER SCALE INTRPT DGENP DGENQ DGENF")
    owners_onward = since(34, "O1 F1 O2 F2 O3 F3 O4 F4 VECGRP ZCOD")
    fields = {
        "bus": "I NAME BASKV IDE",
        "load": f"I ID STATUS AREA ZONE PL QL IP IQ YP YQ {generation}",
        "fixed shunt": "I ID STATUS GL",
        "generator": f"I ID PG QG QT QB VS IREG {since(35, 'NREG')} MBASE ZR ZX RT XT GTAP STAT RMPCT PT PB",
        "branch": f"I J CKT R X B {since(34, 'NAME')} {rates} GI BI GJ BJ ST",
        "switching device": f"I J CKT X {rates} ST NSTAT MET STYPE NAME",
        "transformer": f"I J K CKT CW CZ CM MAG1 MAG2 NMETR NAME STAT {owners_onward}",
        "impedances": "R1-2 X1-2 SBASE1-2 R2-3 X2-3 SBASE2-3 R3-1 X3-1 SBASE3-1",
        "winding": f"WINDV NOMV ANG {rates} COD CONT {since(35, 'NODE')} RMA RMI VMA VMI NTP TAB",
        "two-terminal DC": "NAME MDC RDC SETVL VSCHD VCMOD RCOMP",
        "VSC DC": "NAME MDC RDC",
        "converter": "IBUS TYPE MODE DCSET ACSET ALOSS BLOSS MINLOSS",
        "impedance correction": "I",
        "multi-terminal DC": "NAME NCONV NDCBS NDCLN MDC",
        "FACTS device": "NAME I J MODE",
        "induction machine": "I ID STAT SCODE DCODE AREA ZONE OWNER TCODE BCODE MBASE RATEKV PCODE PSET",
    }
    return {name: _layout(names) for name, names in fields.items()}
