/-
Core's notation for terms. Lean's shared library holds the compiled parsers and macros of `Init`, and
the interpreter finds an `extern` definition there by its name. So these are core's own, `binop%` and all.
-/
prelude
import Init.Boot
open Lean

declare_syntax_cat rawStx
@[extern "core", prio_parser] def prioDefault : ParserDescr := .linked
@[extern "core", macro prioDefault]
def «_aux_Init_Notation___macroRules_prioDefault_1» : Macro := fun s _ _ => s
@[extern "core", prio_parser] def prioLow : ParserDescr := .linked
@[extern "core", macro prioLow]
def «_aux_Init_Notation___macroRules_prioLow_1» : Macro := fun s _ _ => s
@[extern "core", prio_parser] def prioHigh : ParserDescr := .linked
@[extern "core", macro prioHigh]
def «_aux_Init_Notation___macroRules_prioHigh_1» : Macro := fun s _ _ => s
@[extern "core", attr_parser] def Lean.Parser.Attr.simp : ParserDescr := .linked
@[extern "core", term_parser] def «term_+_» : TrailingParserDescr := .linked
@[extern "core", macro «term_+_»]
def «_aux_Init_Notation___macroRules_term_+__1» : Macro := fun s _ _ => s
@[extern "core", macro «term_+_»]
def «_aux_Init_Notation___macroRules_term_+__2» : Macro := fun s _ _ => s
@[extern "core", term_parser] def «term_-_» : TrailingParserDescr := .linked
@[extern "core", macro «term_-_»]
def «_aux_Init_Notation___macroRules_term_-__1» : Macro := fun s _ _ => s
@[extern "core", macro «term_-_»]
def «_aux_Init_Notation___macroRules_term_-__2» : Macro := fun s _ _ => s
@[extern "core", term_parser] def «term_*_» : TrailingParserDescr := .linked
@[extern "core", macro «term_*_»]
def «_aux_Init_Notation___macroRules_term_*__1» : Macro := fun s _ _ => s
@[extern "core", macro «term_*_»]
def «_aux_Init_Notation___macroRules_term_*__2» : Macro := fun s _ _ => s
@[extern "core", term_parser] def «term_/_» : TrailingParserDescr := .linked
@[extern "core", macro «term_/_»]
def «_aux_Init_Notation___macroRules_term_/__1» : Macro := fun s _ _ => s
@[extern "core", macro «term_/_»]
def «_aux_Init_Notation___macroRules_term_/__2» : Macro := fun s _ _ => s
@[extern "core", term_parser] def «term_%_» : TrailingParserDescr := .linked
@[extern "core", macro «term_%_»]
def «_aux_Init_Notation___macroRules_term_%__1» : Macro := fun s _ _ => s
@[extern "core", macro «term_%_»]
def «_aux_Init_Notation___macroRules_term_%__2» : Macro := fun s _ _ => s
@[extern "core", term_parser] def «term_^_» : TrailingParserDescr := .linked
@[extern "core", macro «term_^_»]
def «_aux_Init_Notation___macroRules_term_^__1» : Macro := fun s _ _ => s
@[extern "core", macro «term_^_»]
def «_aux_Init_Notation___macroRules_term_^__2» : Macro := fun s _ _ => s
@[extern "core", term_parser] def «term_=_» : TrailingParserDescr := .linked
@[extern "core", macro «term_=_»]
def «_aux_Init_Notation___macroRules_term_=__1» : Macro := fun s _ _ => s
@[extern "core", macro «term_=_»]
def «_aux_Init_Notation___macroRules_term_=__2» : Macro := fun s _ _ => s
@[extern "core", term_parser] def «term_≠_» : TrailingParserDescr := .linked
@[extern "core", macro «term_≠_»]
def «_aux_Init_Core___macroRules_term_≠__1» : Macro := fun s _ _ => s
@[extern "core", macro «term_≠_»]
def «_aux_Init_Core___macroRules_term_≠__2» : Macro := fun s _ _ => s
@[extern "core", term_parser] def «term_≤_» : TrailingParserDescr := .linked
@[extern "core", macro «term_≤_»]
def «_aux_Init_Notation___macroRules_term_≤__1» : Macro := fun s _ _ => s
@[extern "core", macro «term_≤_»]
def «_aux_Init_Notation___macroRules_term_≤__2» : Macro := fun s _ _ => s
@[extern "core", term_parser] def «term_<_» : TrailingParserDescr := .linked
@[extern "core", macro «term_<_»]
def «_aux_Init_Notation___macroRules_term_<__1» : Macro := fun s _ _ => s
@[extern "core", macro «term_<_»]
def «_aux_Init_Notation___macroRules_term_<__2» : Macro := fun s _ _ => s
@[extern "core", term_parser] def «term_≥_» : TrailingParserDescr := .linked
@[extern "core", macro «term_≥_»]
def «_aux_Init_Notation___macroRules_term_≥__1» : Macro := fun s _ _ => s
@[extern "core", macro «term_≥_»]
def «_aux_Init_Notation___macroRules_term_≥__2» : Macro := fun s _ _ => s
@[extern "core", term_parser] def «term_>_» : TrailingParserDescr := .linked
@[extern "core", macro «term_>_»]
def «_aux_Init_Notation___macroRules_term_>__1» : Macro := fun s _ _ => s
@[extern "core", macro «term_>_»]
def «_aux_Init_Notation___macroRules_term_>__2» : Macro := fun s _ _ => s
@[extern "core", term_parser] def «term_≍_» : TrailingParserDescr := .linked
@[extern "core", macro «term_≍_»]
def «_aux_Init_Notation___macroRules_term_≍__1» : Macro := fun s _ _ => s
@[extern "core", term_parser] def «term_∧_» : TrailingParserDescr := .linked
@[extern "core", macro «term_∧_»]
def «_aux_Init_Notation___macroRules_term_∧__1» : Macro := fun s _ _ => s
@[extern "core", term_parser] def «term_∨_» : TrailingParserDescr := .linked
@[extern "core", macro «term_∨_»]
def «_aux_Init_Notation___macroRules_term_∨__1» : Macro := fun s _ _ => s
@[extern "core", term_parser] def «term¬_» : ParserDescr := .linked
@[extern "core", macro «term¬_»]
def «_aux_Init_Notation___macroRules_term¬__1» : Macro := fun s _ _ => s
@[extern "core", term_parser] def «term_↔_» : TrailingParserDescr := .linked
@[extern "core", macro «term_↔_»]
def «_aux_Init_Core___macroRules_term_↔__1» : Macro := fun s _ _ => s
@[extern "core", term_parser] def «term∃_,_» : ParserDescr := .linked
@[extern "core", macro «term∃_,_»]
def «_aux_Init_NotationExtra___macroRules_term∃_,__1» : Macro := fun s _ _ => s
@[extern "core", term_parser] def «term_×_» : TrailingParserDescr := .linked
@[extern "core", macro «term_×_»]
def «_aux_Init_Notation___macroRules_term_×__1» : Macro := fun s _ _ => s
@[extern "core", term_parser] def «term_::_» : TrailingParserDescr := .linked
@[extern "core", macro «term_::_»]
def «_aux_Init_Notation___macroRules_term_::__1» : Macro := fun s _ _ => s
@[extern "core", term_parser] def «term_++_» : TrailingParserDescr := .linked
@[extern "core", macro «term_++_»]
def «_aux_Init_Notation___macroRules_term_++__1» : Macro := fun s _ _ => s
@[extern "core", macro «term_++_»]
def «_aux_Init_Notation___macroRules_term_++__2» : Macro := fun s _ _ => s
@[extern "core", term_parser] def «term[_]» : ParserDescr := .linked
@[extern "core", macro «term[_]»]
def Lean.«_aux_Init_Data_List_Notation___macroRules_term[_]_1» : Macro := fun s _ _ => s
@[extern "core", term_parser] def «term_&&_» : TrailingParserDescr := .linked
@[extern "core", macro «term_&&_»]
def «_aux_Init_Notation___macroRules_term_&&__1» : Macro := fun s _ _ => s
@[extern "core", term_parser] def «term_||_» : TrailingParserDescr := .linked
@[extern "core", macro «term_||_»]
def «_aux_Init_Notation___macroRules_term_||__1» : Macro := fun s _ _ => s
@[extern "core", term_parser] def «term!_» : ParserDescr := .linked
@[extern "core", macro «term!_»]
def «_aux_Init_Notation___macroRules_term!__1» : Macro := fun s _ _ => s
@[extern "core", term_parser] def «term_<|_» : TrailingParserDescr := .linked
@[extern "core", macro «term_<|_»]
def «_aux_Init_Notation___macroRules_term_<|__1» : Macro := fun s _ _ => s
@[extern "core", term_parser] def «term‹_›» : ParserDescr := .linked
@[extern "core", macro «term‹_›»]
def «_aux_Init_Tactics___macroRules_term‹_›_1» : Macro := fun s _ _ => s
@[extern "core", term_parser] def termIfThenElse : ParserDescr := .linked
@[extern "core", macro termIfThenElse]
def «_aux_Init_Notation___macroRules_termIfThenElse_1» : Macro := fun s _ _ => s
@[extern "core", term_parser] def termDepIfThenElse : ParserDescr := .linked
@[extern "core", macro termDepIfThenElse]
def «_aux_Init_Notation___macroRules_termDepIfThenElse_1» : Macro := fun s _ _ => s
@[extern "core", term_parser] def boolIfThenElse : ParserDescr := .linked
@[extern "core", macro boolIfThenElse]
def «_aux_Init_Notation___macroRules_boolIfThenElse_1» : Macro := fun s _ _ => s
@[extern "core", term_parser] def rawNatLit : ParserDescr := .linked
@[extern "core", term_parser] def Lean.«calc» : ParserDescr := .linked
@[extern "core", term_parser] def Lean.withAnnotateTerm : ParserDescr := .linked
