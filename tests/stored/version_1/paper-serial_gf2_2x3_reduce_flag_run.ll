; Gaussian elimination: paper-serial, 2x3 over GF(2), reduce, flag
; Entry (i, k) is qubit 3 i + k of matrix.
; ok is flipped if every pivot is found.
; ge-export: {"format_version": 1, "version": "0.1.0", "options": {"field": "2", "modulus": null, "shape": "2x3", "construction": "paper-serial", "pivots": 2, "reduce": true, "flag": true, "window": null, "inverse": false}, "input": [[0, 1, 1], [1, 1, 0]]}
@output = internal constant [7 x i8] c"output\00"
@matrix_0 = internal constant [9 x i8] c"matrix_0\00"
@matrix_1 = internal constant [9 x i8] c"matrix_1\00"
@matrix_2 = internal constant [9 x i8] c"matrix_2\00"
@matrix_3 = internal constant [9 x i8] c"matrix_3\00"
@matrix_4 = internal constant [9 x i8] c"matrix_4\00"
@matrix_5 = internal constant [9 x i8] c"matrix_5\00"
@ok_0 = internal constant [5 x i8] c"ok_0\00"
define i64 @main() #0 {
entry:
  call void @__quantum__rt__initialize(ptr null)
  br label %gates
gates:
  call void @__quantum__qis__x__body(ptr inttoptr (i64 1 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 2 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 3 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 4 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 0 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 0 to ptr), ptr inttoptr (i64 3 to ptr), ptr inttoptr (i64 7 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 0 to ptr), ptr inttoptr (i64 7 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 0 to ptr), ptr inttoptr (i64 7 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 0 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 3 to ptr), ptr inttoptr (i64 0 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 7 to ptr), ptr inttoptr (i64 0 to ptr), ptr inttoptr (i64 3 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 3 to ptr), ptr inttoptr (i64 0 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 4 to ptr), ptr inttoptr (i64 1 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 7 to ptr), ptr inttoptr (i64 1 to ptr), ptr inttoptr (i64 4 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 4 to ptr), ptr inttoptr (i64 1 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 5 to ptr), ptr inttoptr (i64 2 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 7 to ptr), ptr inttoptr (i64 2 to ptr), ptr inttoptr (i64 5 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 5 to ptr), ptr inttoptr (i64 2 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 3 to ptr), ptr inttoptr (i64 1 to ptr), ptr inttoptr (i64 4 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 3 to ptr), ptr inttoptr (i64 2 to ptr), ptr inttoptr (i64 5 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 3 to ptr), ptr inttoptr (i64 0 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 7 to ptr), ptr inttoptr (i64 0 to ptr), ptr inttoptr (i64 3 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 3 to ptr), ptr inttoptr (i64 0 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 0 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 0 to ptr), ptr inttoptr (i64 7 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 0 to ptr), ptr inttoptr (i64 7 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 0 to ptr), ptr inttoptr (i64 3 to ptr), ptr inttoptr (i64 7 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 0 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 0 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 3 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 0 to ptr), ptr inttoptr (i64 3 to ptr), ptr inttoptr (i64 7 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 3 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 0 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 7 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 4 to ptr), ptr inttoptr (i64 7 to ptr), ptr inttoptr (i64 6 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 7 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 0 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 3 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 0 to ptr), ptr inttoptr (i64 3 to ptr), ptr inttoptr (i64 7 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 3 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 0 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 1 to ptr), ptr inttoptr (i64 5 to ptr), ptr inttoptr (i64 2 to ptr))
  br label %measurements
measurements:
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 0 to ptr), ptr writeonly inttoptr (i64 0 to ptr))
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 1 to ptr), ptr writeonly inttoptr (i64 1 to ptr))
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 2 to ptr), ptr writeonly inttoptr (i64 2 to ptr))
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 3 to ptr), ptr writeonly inttoptr (i64 3 to ptr))
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 4 to ptr), ptr writeonly inttoptr (i64 4 to ptr))
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 5 to ptr), ptr writeonly inttoptr (i64 5 to ptr))
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 6 to ptr), ptr writeonly inttoptr (i64 6 to ptr))
  br label %report
report:
  call void @__quantum__rt__array_record_output(i64 7, ptr @output)
  call void @__quantum__rt__result_record_output(ptr inttoptr (i64 0 to ptr), ptr @matrix_0)
  call void @__quantum__rt__result_record_output(ptr inttoptr (i64 1 to ptr), ptr @matrix_1)
  call void @__quantum__rt__result_record_output(ptr inttoptr (i64 2 to ptr), ptr @matrix_2)
  call void @__quantum__rt__result_record_output(ptr inttoptr (i64 3 to ptr), ptr @matrix_3)
  call void @__quantum__rt__result_record_output(ptr inttoptr (i64 4 to ptr), ptr @matrix_4)
  call void @__quantum__rt__result_record_output(ptr inttoptr (i64 5 to ptr), ptr @matrix_5)
  call void @__quantum__rt__result_record_output(ptr inttoptr (i64 6 to ptr), ptr @ok_0)
  ret i64 0
}
declare void @__quantum__rt__initialize(ptr)
declare void @__quantum__qis__x__body(ptr)
declare void @__quantum__qis__cx__body(ptr, ptr)
declare void @__quantum__qis__ccx__body(ptr, ptr, ptr)
declare void @__quantum__qis__swap__body(ptr, ptr)
declare void @__quantum__qis__mz__body(ptr, ptr writeonly) #1
declare void @__quantum__rt__array_record_output(i64, ptr)
declare void @__quantum__rt__result_record_output(ptr, ptr)
attributes #1 = { "irreversible" }
attributes #0 = { "entry_point" "qir_profiles"="base_profile" "output_labeling_schema"="labeled" "required_num_qubits"="8" "required_num_results"="7" "ge_export"="{\22format_version\22: 1, \22version\22: \220.1.0\22, \22options\22: {\22field\22: \222\22, \22modulus\22: null, \22shape\22: \222x3\22, \22construction\22: \22paper-serial\22, \22pivots\22: 2, \22reduce\22: true, \22flag\22: true, \22window\22: null, \22inverse\22: false}, \22input\22: [[0, 1, 1], [1, 1, 0]]}" }
!llvm.module.flags = !{!0, !1, !2, !3}
!0 = !{i32 1, !"qir_major_version", i32 2}
!1 = !{i32 7, !"qir_minor_version", i32 0}
!2 = !{i32 1, !"dynamic_qubit_management", i1 false}
!3 = !{i32 1, !"dynamic_result_management", i1 false}
