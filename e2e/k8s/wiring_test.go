package k8s

import (
	"testing"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/labels"
	"k8s.io/pod-security-admission/api"
	"k8s.io/pod-security-admission/policy"

	"spps/e2e/harness"
)

func TestEverySelectorFindsThePods(t *testing.T) {
	b := load(t)
	for owner, written := range map[string]*metav1.LabelSelector{
		"Deployment":          b.deployment.Spec.Selector,
		"Service":             {MatchLabels: b.service.Spec.Selector},
		"PodDisruptionBudget": b.budget.Spec.Selector,
		"spread over nodes":   b.deployment.Spec.Template.Spec.TopologySpreadConstraints[0].LabelSelector,
	} {
		selector, err := metav1.LabelSelectorAsSelector(written)
		harness.Must(t, err)
		if selector.Empty() || !selector.Matches(labels.Set(b.deployment.Spec.Template.Labels)) {
			t.Errorf("the %s selects %q", owner, selector)
		}
	}
	if got, want := b.service.Spec.Ports[0].TargetPort.String(), b.container().Ports[0].Name; got != want {
		t.Errorf("the Service sends to port %s, want %s", got, want)
	}
}

func TestTheAutoscalerOwnsTheReplicaCount(t *testing.T) {
	b := load(t)
	target := b.autoscaler.Spec.ScaleTargetRef
	if target.APIVersion != b.deployment.APIVersion || target.Kind != b.deployment.Kind || target.Name != b.deployment.Name {
		t.Errorf("it scales %+v", target)
	}
	if b.deployment.Spec.Replicas != nil {
		t.Error("the Deployment sets replicas, so every apply would undo the scaling")
	}
	if least, down := int(*b.autoscaler.Spec.MinReplicas), b.budget.Spec.MaxUnavailable.IntValue(); down < 1 || down >= least {
		t.Errorf("%d of %d pods may be evicted; want some but not all", down, least)
	}
}

func TestThePodMeetsTheRestrictedStandard(t *testing.T) {
	b := load(t)
	evaluator, err := policy.NewEvaluator(policy.DefaultChecks(), nil)
	harness.Must(t, err)
	pod := &b.deployment.Spec.Template
	level := api.LevelVersion{Level: api.LevelRestricted, Version: api.LatestVersion()}
	if result := policy.AggregateCheckResults(evaluator.EvaluatePod(level, &pod.ObjectMeta, &pod.Spec)); !result.Allowed {
		t.Error(result.ForbiddenDetail())
	}
	if readOnly := b.container().SecurityContext.ReadOnlyRootFilesystem; readOnly == nil || !*readOnly {
		t.Error("the root file system is writable")
	}
}
