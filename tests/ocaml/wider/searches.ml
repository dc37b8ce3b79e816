(* Lists of work to do, loops over one list, and recursions that branch. *)
external tick : int -> unit = "%ignore"

type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree

let depth_first t =
  let rec go seen = function
    | [] -> List.rev seen
    | Leaf :: rest -> go seen rest
    | Node (l, x, r) :: rest -> tick 1; go (x :: seen) (l :: r :: rest)
  in
  go [] [ t ]

let breadth_first t =
  let rec go front back =
    match (front, back) with
    | [], [] -> []
    | [], _ -> go (List.rev back) []
    | Leaf :: front, _ -> go front back
    | Node (l, x, r) :: front, _ -> tick 1; x :: go front (r :: l :: back)
  in
  go [ t ] []

let rec in_turns = function
  | [] -> []
  | [] :: rows -> in_turns rows
  | (x :: row) :: rows -> tick 1; x :: in_turns (rows @ [ row ])

let zero_sums l =
  let sums a b = List.filter (fun c -> tick 1; a + b + c = 0) l in
  List.concat_map (fun a -> List.concat_map (sums a) l) l

let rec common a b =
  match (a, b) with
  | [], _ | _, [] -> 0
  | x :: r, y :: s -> tick 1; if x = y then 1 + common r s else max (common a s) (common r b)

let is_prime n =
  let n = max n (-n) in
  let rec from d = tick 1; d * d > n || (n mod d <> 0 && from (d + 1)) in
  from 2

type formula = True | Atom of int | Not of formula | And of formula * formula | Implies of formula * formula

let rec push_not = function
  | Not (Not a) -> tick 1; push_not a
  | Not (Implies (a, b)) -> tick 1; And (push_not a, push_not (Not b))
  | Implies (a, b) -> tick 1; Not (And (push_not a, push_not (Not b)))
  | And (a, b) -> tick 1; And (push_not a, push_not b)
  | other -> other

let rec orderings l =
  let rec everywhere x = function
    | [] -> [ [ x ] ]
    | y :: rest as l -> (x :: l) :: List.map (fun row -> tick 1; y :: row) (everywhere x rest)
  in
  match l with [] -> [ [] ] | x :: rest -> List.concat_map (everywhere x) (orderings rest)
