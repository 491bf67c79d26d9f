// Package k8s checks deploy/k8s against Kubernetes' own types and rules, without a cluster.
package k8s

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	appsv1 "k8s.io/api/apps/v1"
	autoscalingv2 "k8s.io/api/autoscaling/v2"
	corev1 "k8s.io/api/core/v1"
	policyv1 "k8s.io/api/policy/v1"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/runtime/schema"
	"sigs.k8s.io/json"
	"sigs.k8s.io/yaml"

	"spps/e2e/harness"
)

type base struct {
	deployment appsv1.Deployment
	service    corev1.Service
	autoscaler autoscalingv2.HorizontalPodAutoscaler
	budget     policyv1.PodDisruptionBudget
}

// decode is as strict as the API server: it refuses a field that is unknown, repeated or in the wrong case.
func decode(text string, into any) error {
	data, err := yaml.YAMLToJSONStrict([]byte(text))
	if err != nil {
		return err
	}
	faults, err := json.UnmarshalStrict(data, into)
	return errors.Join(append(faults, err)...)
}

func manifest(t *testing.T, name string) string {
	t.Helper()
	return harness.Read(t, harness.Path(t, filepath.Join("deploy/k8s", name)))
}

func load(t *testing.T) *base {
	t.Helper()
	b := new(base)
	read := func(name string, into runtime.Object, want schema.GroupVersionKind) {
		if err := decode(manifest(t, name), into); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if got := into.GetObjectKind().GroupVersionKind(); got != want {
			t.Fatalf("%s is a %v, want %v", name, got, want)
		}
	}
	read("deployment.yaml", &b.deployment, appsv1.SchemeGroupVersion.WithKind("Deployment"))
	read("service.yaml", &b.service, corev1.SchemeGroupVersion.WithKind("Service"))
	read("hpa.yaml", &b.autoscaler, autoscalingv2.SchemeGroupVersion.WithKind("HorizontalPodAutoscaler"))
	read("pdb.yaml", &b.budget, policyv1.SchemeGroupVersion.WithKind("PodDisruptionBudget"))
	return b
}

func (b *base) container() corev1.Container {
	return b.deployment.Spec.Template.Spec.Containers[0]
}

func TestDecodingIsStrict(t *testing.T) {
	for _, typo := range []string{"livenesProbe:", "LivenessProbe:", "readinessProbe:"} {
		if decode(strings.Replace(manifest(t, "deployment.yaml"), "livenessProbe:", typo, 1), new(appsv1.Deployment)) == nil {
			t.Errorf("%s passes in place of livenessProbe", typo)
		}
	}
}

func TestTheKustomizationNamesEveryManifestAndTheImage(t *testing.T) {
	var kustomization struct {
		APIVersion string   `json:"apiVersion"`
		Kind       string   `json:"kind"`
		Resources  []string `json:"resources"`
		Images     []struct {
			Name   string `json:"name"`
			NewTag string `json:"newTag"`
		} `json:"images"`
	}
	harness.Must(t, decode(manifest(t, "kustomization.yaml"), &kustomization))
	entries, err := os.ReadDir(harness.Path(t, "deploy/k8s"))
	harness.Must(t, err)
	var files []string
	for _, entry := range entries {
		if entry.Name() != "kustomization.yaml" {
			files = append(files, entry.Name())
		}
	}
	if !slices.Equal(files, slices.Sorted(slices.Values(kustomization.Resources))) {
		t.Errorf("the resources are %v, the files %v", kustomization.Resources, files)
	}
	if image := load(t).container().Image; len(kustomization.Images) != 1 || kustomization.Images[0].Name != image {
		t.Errorf("the images are %v, want %s", kustomization.Images, image)
	}
}
