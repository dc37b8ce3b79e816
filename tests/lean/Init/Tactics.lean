/- Core's tactics, linked as in `Init.Notation`. -/
prelude
import Init.Notation
open Lean

declare_syntax_cat rcasesPat
declare_syntax_cat rintroPat
@[extern "core", rcasesPat_parser] def Lean.Parser.Tactic.rcasesPat.one : ParserDescr := .linked
@[extern "core", rcasesPat_parser] def Lean.Parser.Tactic.rcasesPat.ignore : ParserDescr := .linked
@[extern "core", rcasesPat_parser] def Lean.Parser.Tactic.rcasesPat.clear : ParserDescr := .linked
@[extern "core", rcasesPat_parser] def Lean.Parser.Tactic.rcasesPat.explicit : ParserDescr := .linked
@[extern "core", rcasesPat_parser] def Lean.Parser.Tactic.rcasesPat.tuple : ParserDescr := .linked
@[extern "core", rcasesPat_parser] def Lean.Parser.Tactic.rcasesPat.paren : ParserDescr := .linked
@[extern "core", rintroPat_parser] def Lean.Parser.Tactic.rintroPat.one : ParserDescr := .linked
@[extern "core", rintroPat_parser] def Lean.Parser.Tactic.rintroPat.binder : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.withAnnotateState : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.intro : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.intros : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.rintro : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.revert : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.clear : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.subst : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.substVars : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.renameI : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.assumption : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.contradiction : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.apply : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.exact : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.refine : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.constructor : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.left : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.right : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.case : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.case' : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.allGoals : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.anyGoals : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.focus : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.skip : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.done : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.traceState : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.paren : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.withReducible : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.first : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.fail : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.eqRefl : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.applyRfl : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.change : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.«show» : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.generalize : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.cases : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.induction : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.rcases : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.obtain : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.injection : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.rewriteSeq : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.rwSeq : ParserDescr := .linked
@[extern "core", macro Lean.Parser.Tactic.rwSeq]
def Lean.Parser.Tactic.«_aux_Init_Tactics___macroRules_Lean_Parser_Tactic_rwSeq_1» : Macro := fun s _ _ => s
@[extern "core", tactic_parser] def Lean.Parser.Tactic.simp : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.dsimp : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.unfold : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.delta : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.split : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.specialize : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.replace : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.decide : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.tacticRfl : ParserDescr := .linked
@[extern "core", macro Lean.Parser.Tactic.tacticRfl]
def Lean.Parser.Tactic.«_aux_Init_Tactics___macroRules_Lean_Parser_Tactic_tacticRfl_1» : Macro := fun s _ _ => s
@[extern "core", macro Lean.Parser.Tactic.tacticRfl]
def Lean.Parser.Tactic.«_aux_Init_Tactics___macroRules_Lean_Parser_Tactic_tacticRfl_2» : Macro := fun s _ _ => s
@[extern "core", macro Lean.Parser.Tactic.tacticRfl]
def Lean.Parser.Tactic.«_aux_Init_Tactics___macroRules_Lean_Parser_Tactic_tacticRfl_3» : Macro := fun s _ _ => s
@[extern "core", macro Lean.Parser.Tactic.tacticRfl]
def «_aux_Init_Core___macroRules_Lean_Parser_Tactic_tacticRfl_1» : Macro := fun s _ _ => s
@[extern "core", tactic_parser] def Lean.Parser.Tactic.tacticTry_ : ParserDescr := .linked
@[extern "core", macro Lean.Parser.Tactic.tacticTry_]
def Lean.Parser.Tactic.«_aux_Init_Tactics___macroRules_Lean_Parser_Tactic_tacticTry__1» : Macro := fun s _ _ => s
@[extern "core", tactic_parser] def Lean.Parser.Tactic.«tactic_<;>_» : TrailingParserDescr := .linked
@[extern "core", macro Lean.Parser.Tactic.«tactic_<;>_»]
def Lean.Parser.Tactic.«_aux_Init_Tactics___macroRules_Lean_Parser_Tactic_tactic_<;>__1» : Macro := fun s _ _ => s
@[extern "core", tactic_parser] def Lean.Parser.Tactic.tacticRepeat_ : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.Parser.Tactic.tacticSorry : ParserDescr := .linked
@[extern "core", macro Lean.Parser.Tactic.tacticSorry]
def Lean.Parser.Tactic.«_aux_Init_Tactics___macroRules_Lean_Parser_Tactic_tacticSorry_1» : Macro := fun s _ _ => s
@[extern "core", tactic_parser] def Lean.Parser.Tactic.tacticAdmit : ParserDescr := .linked
@[extern "core", macro Lean.Parser.Tactic.tacticAdmit]
def Lean.Parser.Tactic.«_aux_Init_Tactics___macroRules_Lean_Parser_Tactic_tacticAdmit_1» : Macro := fun s _ _ => s
@[extern "core", tactic_parser] def Lean.Parser.Tactic.tacticExfalso : ParserDescr := .linked
@[extern "core", macro Lean.Parser.Tactic.tacticExfalso]
def Lean.Parser.Tactic.«_aux_Init_Tactics___macroRules_Lean_Parser_Tactic_tacticExfalso_1» : Macro := fun s _ _ => s
@[extern "core", tactic_parser] def Lean.Parser.Tactic.tacticTrivial : ParserDescr := .linked
@[extern "core", macro Lean.Parser.Tactic.tacticTrivial]
def Lean.Parser.Tactic.«_aux_Init_Tactics___macroRules_Lean_Parser_Tactic_tacticTrivial_1» : Macro := fun s _ _ => s
@[extern "core", macro Lean.Parser.Tactic.tacticTrivial]
def Lean.Parser.Tactic.«_aux_Init_Tactics___macroRules_Lean_Parser_Tactic_tacticTrivial_2» : Macro := fun s _ _ => s
@[extern "core", macro Lean.Parser.Tactic.tacticTrivial]
def Lean.Parser.Tactic.«_aux_Init_Tactics___macroRules_Lean_Parser_Tactic_tacticTrivial_3» : Macro := fun s _ _ => s
@[extern "core", macro Lean.Parser.Tactic.tacticTrivial]
def Lean.Parser.Tactic.«_aux_Init_Tactics___macroRules_Lean_Parser_Tactic_tacticTrivial_4» : Macro := fun s _ _ => s
@[extern "core", macro Lean.Parser.Tactic.tacticTrivial]
def Lean.Parser.Tactic.«_aux_Init_Tactics___macroRules_Lean_Parser_Tactic_tacticTrivial_5» : Macro := fun s _ _ => s
@[extern "core", macro Lean.Parser.Tactic.tacticTrivial]
def Lean.Parser.Tactic.«_aux_Init_Tactics___macroRules_Lean_Parser_Tactic_tacticTrivial_6» : Macro := fun s _ _ => s
@[extern "core", tactic_parser] def Lean.Parser.Tactic.tacticRefine_lift_ : ParserDescr := .linked
@[extern "core", macro Lean.Parser.Tactic.tacticRefine_lift_]
def Lean.Parser.Tactic.«_aux_Init_Tactics___macroRules_Lean_Parser_Tactic_tacticRefine_lift__1» : Macro := fun s _ _ => s
@[extern "core", tactic_parser] def Lean.Parser.Tactic.tacticHave__ : ParserDescr := .linked
@[extern "core", macro Lean.Parser.Tactic.tacticHave__]
def Lean.Parser.Tactic.«_aux_Init_Tactics___macroRules_Lean_Parser_Tactic_tacticHave___1» : Macro := fun s _ _ => s
@[extern "core", tactic_parser] def Lean.Parser.Tactic.tacticLet__ : ParserDescr := .linked
@[extern "core", macro Lean.Parser.Tactic.tacticLet__]
def Lean.Parser.Tactic.«_aux_Init_Tactics___macroRules_Lean_Parser_Tactic_tacticLet___1» : Macro := fun s _ _ => s
@[extern "core", tactic_parser] def Lean.Parser.Tactic.tacticSuffices_ : ParserDescr := .linked
@[extern "core", macro Lean.Parser.Tactic.tacticSuffices_]
def Lean.Parser.Tactic.«_aux_Init_Tactics___macroRules_Lean_Parser_Tactic_tacticSuffices__1» : Macro := fun s _ _ => s
@[extern "core", tactic_parser] def Lean.Parser.Tactic.«tacticNext_=>_» : ParserDescr := .linked
@[extern "core", macro Lean.Parser.Tactic.«tacticNext_=>_»]
def Lean.Parser.Tactic.«_aux_Init_Tactics___macroRules_Lean_Parser_Tactic_tacticNext_=>__1» : Macro := fun s _ _ => s
@[extern "core", tactic_parser] def Lean.Parser.Tactic.tacticNofun : ParserDescr := .linked
@[extern "core", macro Lean.Parser.Tactic.tacticNofun]
def Lean.Parser.Tactic.«_aux_Init_Tactics___macroRules_Lean_Parser_Tactic_tacticNofun_1» : Macro := fun s _ _ => s
@[extern "core", tactic_parser] def Lean.Parser.Tactic.«tacticNomatch_,,» : ParserDescr := .linked
@[extern "core", macro Lean.Parser.Tactic.«tacticNomatch_,,»]
def Lean.Parser.Tactic.«_aux_Init_Tactics___macroRules_Lean_Parser_Tactic_tacticNomatch_,,_1» : Macro := fun s _ _ => s
@[extern "core", tactic_parser] def Lean.Parser.Tactic.tacticInfer_instance : ParserDescr := .linked
@[extern "core", macro Lean.Parser.Tactic.tacticInfer_instance]
def Lean.Parser.Tactic.«_aux_Init_Tactics___macroRules_Lean_Parser_Tactic_tacticInfer_instance_1» : Macro := fun s _ _ => s
@[extern "core", tactic_parser] def Lean.cdot : ParserDescr := .linked
@[extern "core", tactic_parser] def Lean.calcTactic : ParserDescr := .linked
@[extern "core", tactic_parser] def «tacticBy_cases_:_» : ParserDescr := .linked
@[extern "core", macro «tacticBy_cases_:_»]
def «_aux_Init_ByCases___macroRules_tacticBy_cases_:__1» : Macro := fun s _ _ => s
@[extern "core", macro «tacticBy_cases_:_»]
def «_aux_Init_ByCases___macroRules_tacticBy_cases_:__2» : Macro := fun s _ _ => s
@[extern "core", tactic_parser] def tacticFunext___ : ParserDescr := .linked
@[extern "core", macro tacticFunext___]
def «_aux_Init_NotationExtra___macroRules_tacticFunext____1» : Macro := fun s _ _ => s
